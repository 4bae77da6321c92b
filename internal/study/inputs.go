package study

import (
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"io"
	"os"
	"runtime/debug"
	"sync"

	"github.com/slipstream-sim/slipstream/internal/spec"
)

// Version is that of this program.
func Version() string {
	if info, ok := debug.ReadBuildInfo(); ok {
		return info.Main.Version
	}
	return "(unknown)"
}

// hashProgram goes by the program's bytes, as two builds with one version may drive differently.
var hashProgram = sync.OnceValues(func() (string, error) {
	path, err := os.Executable()
	if err != nil {
		return "", err
	}
	return hashFile(path)
})

func hashFile(path string) (string, error) {
	file, err := os.Open(path)
	if err != nil {
		return "", err
	}
	defer file.Close()
	hash := sha256.New()
	_, err = io.Copy(hash, file)
	return hex.EncodeToString(hash.Sum(nil)), err
}

func hashOf(parts ...string) string {
	hash := sha256.Sum256(fmt.Appendf(nil, "%q", parts))
	return hex.EncodeToString(hash[:16])
}

// hashContent covers every file that the point's runs depend on, as it is now.
func (p *setup) hashContent() (string, error) {
	scenario, err := p.shared.Scenario.Fingerprint()
	if err != nil {
		return "", err
	}
	parts := []string{scenario, string(p.shared.EarlierSlopes.Bytes())}
	for _, path := range p.files {
		hash, err := hashFile(path)
		if err != nil {
			return "", err
		}
		parts = append(parts, hash)
	}
	return hashOf(parts...), nil
}

// hashSettings covers those that bear on a strategy's runs.
func hashSettings(s *spec.Study, strategy string) string {
	return hashOf(s.SettingsAffecting(strategy))
}

// hashInputs covers all but the seed that decides a strategy's runs.
func (p *setup) hashInputs(strategy string) string {
	s := p.Portable("")
	s.Scenario, s.Road.Profile = "", "" // their content counts, not their place
	return hashOf(hashSettings(s, strategy), p.content, p.versions)
}
