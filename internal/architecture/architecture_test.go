package architecture

import (
	"go/ast"
	"go/parser"
	"go/token"
	"io/fs"
	"maps"
	"os"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/slipstream-sim/slipstream/internal/expect"
	"github.com/slipstream-sim/slipstream/platoon"
)

const (
	module     = "github.com/slipstream-sim/slipstream/"
	repository = "../.."
)

// layers returns the packages in the first table of docs/architecture.md, from the top down.
// Packages that share a row count from left to right. A name that ends in "/..." stands for all below that folder.
func layers(t *testing.T) (packages []string) {
	t.Helper()
	page, err := os.ReadFile(filepath.Join(repository, "docs", "architecture.md"))
	expect.NoError(t, err)
	_, table, _ := strings.Cut(string(page), "\n| Package |")
	table, _, _ = strings.Cut(table, "\n\n")
	quoted := regexp.MustCompile("`([^`]+)`")
	for _, row := range strings.Split(table, "\n")[1:] {
		for _, name := range quoted.FindAllStringSubmatch(strings.Split(row, "|")[1], -1) {
			packages = append(packages, name[1])
		}
	}
	return packages
}

// depth returns a package's place among the layers, or -1.
func depth(layers []string, pkg string) int {
	return slices.IndexFunc(layers, func(name string) bool {
		parent, wildcard := strings.CutSuffix(name, "/...")
		return pkg == parent || wildcard && strings.HasPrefix(pkg, parent+"/")
	})
}

// sourceFile is a file that is no test.
type sourceFile struct {
	path, pkg string // relative to the repository
	*ast.File
}

// sourceFiles returns the files for every operating system.
func sourceFiles(t *testing.T) (files []sourceFile) {
	t.Helper()
	expect.NoError(t, fs.WalkDir(os.DirFS(repository), ".", func(name string, entry fs.DirEntry, err error) error {
		switch {
		case err != nil:
			return err
		case entry.IsDir() && (entry.Name() == "testdata" || name != "." && entry.Name()[0] == '.'):
			return fs.SkipDir
		case path.Ext(name) != ".go" || strings.HasSuffix(name, "_test.go"):
			return nil
		}
		file, err := parser.ParseFile(token.NewFileSet(), filepath.Join(repository, name), nil, parser.SkipObjectResolution)
		files = append(files, sourceFile{name, path.Dir(name), file})
		return err
	}))
	return files
}

func unquote(t *testing.T, literal *ast.BasicLit) string {
	t.Helper()
	text, err := strconv.Unquote(literal.Value)
	expect.NoError(t, err)
	return text
}

func TestTheTableListsEveryPackageOnce(t *testing.T) {
	layers := layers(t)
	exists := make([]bool, len(layers))
	unlisted := map[string]bool{}
	for _, file := range sourceFiles(t) {
		if i := depth(layers, file.pkg); i >= 0 {
			exists[i] = true
		} else {
			unlisted[file.pkg] = true
		}
	}
	expect.Equal(t, "packages that the table lacks", slices.Sorted(maps.Keys(unlisted)), nil)
	for i, name := range layers {
		if !exists[i] {
			t.Errorf("the table lists %s, which is no package or is listed twice", name)
		}
	}
}

func TestImportsPointDownTheTable(t *testing.T) {
	layers := layers(t)
	checked := 0.0
	for _, file := range sourceFiles(t) {
		for _, spec := range file.Imports {
			imported, ours := strings.CutPrefix(unquote(t, spec.Path), module)
			if !ours || depth(layers, imported) < 0 { // the test above names a package that is not listed
				continue
			}
			checked++
			if depth(layers, imported) <= depth(layers, file.pkg) {
				t.Errorf("%s imports %s, which is not below it in docs/architecture.md", file.path, imported)
			}
		}
	}
	expect.Between(t, "imports checked", checked, 100, 1e5)
}

// Code that asked for a controller by its name would treat a user's own controller differently.
// It must go by the controller's [platoon.Registration] instead.
func TestNoControllerIsNamedAbovePlatoon(t *testing.T) {
	// This matches a name alone, as the value of the key, and as a key in a struct's tag.
	names := strings.Join(platoon.ControllerNames(), "|")
	namesController := regexp.MustCompile(`^(` + names + `)$|controller(=|: )(` + names + `)\b|^\w+:"(` + names + `)[",]`)
	for _, text := range []string{"cacc", "platoon.controller=dob", `yaml:"mpc"`} {
		expect.Equal(t, text+" is noticed", namesController.MatchString(text), true)
	}

	layers := layers(t)
	expect.Between(t, "packages above platoon", float64(depth(layers, "platoon")), 10, 100)
	for _, file := range sourceFiles(t) {
		if depth(layers, file.pkg) >= depth(layers, "platoon") {
			continue
		}
		ast.Inspect(file.File, func(node ast.Node) bool {
			literal, ok := node.(*ast.BasicLit)
			if ok && literal.Kind == token.STRING && namesController.MatchString(unquote(t, literal)) {
				t.Errorf("%s names a controller in %s", file.path, literal.Value)
			}
			_, isImport := node.(*ast.ImportSpec) // the standard library has a package "path"
			return !isImport
		})
	}
}
