package study

import (
	"encoding/json"
	"fmt"
	"os"

	"github.com/slipstream-sim/slipstream/internal/text"
)

func readJSON[T any](path string, into *T) error {
	content, err := os.ReadFile(path)
	if err != nil {
		return err
	}
	if err := json.Unmarshal(content, into); err != nil {
		return fmt.Errorf("%s: %w", path, err)
	}
	return nil
}

func writeJSON[T any](path string, value T) error {
	content, err := json.MarshalIndent(value, "", "  ")
	if err != nil {
		return err
	}
	return text.WriteFile(path, append(content, '\n'))
}
