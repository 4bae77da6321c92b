package formation

import "strings"

// Declared lists platoons by the ids of their trucks, from the front. An id may
// hold one *, which stands for the same text in all ids of its platoon.
type Declared [][]string

// Ahead returns the id that comes before a truck in its platoon, which is empty
// for the leader, and whether the truck is in a platoon at all.
func (d Declared) Ahead(id string) (ahead string, found bool) {
	for _, platoon := range d {
		for i, pattern := range platoon {
			if wild, ok := Match(pattern, id); ok && i == 0 {
				return "", true
			} else if ok {
				return strings.Replace(platoon[i-1], "*", wild, 1), true
			}
		}
	}
	return "", false
}

// Match reports whether an id fits a pattern, and what the * stands for.
func Match(pattern, id string) (wild string, ok bool) {
	before, after, hasWild := strings.Cut(pattern, "*")
	if !hasWild {
		return "", id == pattern
	}
	if wild, ok = strings.CutPrefix(id, before); ok {
		return strings.CutSuffix(wild, after)
	}
	return "", false
}
