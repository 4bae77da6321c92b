package config

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/agnivade/levenshtein"
)

// Suggest names the choice that a word was probably meant to be, or else lists
// the choices after a lead-in.
func Suggest(word string, choices []string, leadIn string) string {
	if best := nearest(word, choices); best != "" {
		return fmt.Sprintf("did you mean %q?", best)
	}
	return leadIn + ": " + strings.Join(choices, ", ")
}

// suggestKey is [Suggest] for a key that a section lacks. It also knows of keys in other sections.
func suggestKey(name string, section, root Section) string {
	names := section.names()
	if first, rest, dotted := strings.Cut(name, "."); dotted && slices.Contains(names, strings.ToLower(first)) {
		return fmt.Sprintf("dots are for --set, and a file nests its keys, as in %s: {%s: ...}", first, rest)
	}
	if name != "" && strings.Trim(name, "0123456789") == "" {
		return "a decimal comma makes one, so write numbers with a point"
	}
	var elsewhere []string
	for key := range root.Leaves() {
		if strings.HasSuffix("."+key, "."+strings.ToLower(name)) {
			elsewhere = append(elsewhere, strconv.Quote(key))
		}
	}
	if elsewhere != nil && nearest(name, names) == "" {
		return fmt.Sprintf("did you mean %s?", strings.Join(elsewhere, " or "))
	}
	return Suggest(name, names, "the keys here are")
}

// nearest is empty if no choice is near.
func nearest(word string, choices []string) string {
	word = strings.ToLower(word)
	var best string
	least := min(len(word)/2, 3) + 1 // one more than the edits that are allowed
	for _, choice := range choices {
		distance := levenshtein.ComputeDistance(word, strings.ToLower(choice))
		if strings.HasPrefix(choice, word+"_") { // only the unit is missing
			distance = 0
		}
		if distance < least {
			best, least = choice, distance
		}
	}
	return best
}
