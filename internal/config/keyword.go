package config

import "strings"

// Keyword is a word that users may type in place of a [Number], in any letter case.
type Keyword struct {
	Word string
	// Given says which of the two the key was given.
	Given *Given
}

// Given is what a key with a [Keyword] was given, in its own section or in one that it inherits from.
type Given int

// The variable of a number keeps its value unless a number is given.
const (
	GivenNothing Given = iota
	GivenNumber
	GivenWord
)

// take records what was typed, and reports whether that is the word. The zero Keyword takes nothing.
func (k Keyword) take(typed string) bool {
	if k.Given == nil {
		return false
	}
	*k.Given = GivenNumber
	if strings.EqualFold(strings.TrimSpace(typed), k.Word) {
		*k.Given = GivenWord
	}
	return k.chosen()
}

func (k Keyword) chosen() bool { return k.Given != nil && *k.Given == GivenWord }
