package sumo

import (
	"fmt"
	"path/filepath"
	"slices"
)

// includes is the chain of files that led to one, each by an <include> in the last.
type includes []string

func (chain includes) enter(path string) (includes, error) {
	if slices.Contains(chain, path) {
		return nil, fmt.Errorf("%s includes itself: remove the <include>", path)
	}
	return append(chain, path), nil
}

// walkDemand streams the start tags of the additional and then the route files,
// with each included file in the place of its <include>.
func (s *Scenario) walkDemand(visit func(e element, parent string) error) error {
	return walkFiles(slices.Concat(s.options["additional-files"].paths, s.options["route-files"].paths), visit)
}

// walkFiles streams the start tags of some files, and of those that they include.
func walkFiles(paths []string, visit func(e element, parent string) error) error {
	var walk func(path string, chain includes) error
	walk = func(path string, chain includes) error {
		chain, err := chain.enter(path)
		if err != nil {
			return err
		}
		return walkElements(path, func(e element, parent string) error {
			if e.Name.Local == "include" {
				return walk(absolute(filepath.Dir(path), expandVariables(e.attr("href"))), chain)
			}
			return visit(e, parent)
		})
	}
	for _, path := range paths {
		if err := walk(path, nil); err != nil {
			return err
		}
	}
	return nil
}
