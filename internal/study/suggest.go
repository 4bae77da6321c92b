package study

import (
	"fmt"
	"strings"

	"github.com/agnivade/levenshtein"
)

// suggest names the choice that a word was probably meant to be, or else lists
// the choices after a lead-in.
func suggest(word string, choices []string, leadIn string) string {
	word = strings.ToLower(word)
	best, least := "", min(len(word)/2, 3)+1
	for _, choice := range choices {
		distance := levenshtein.ComputeDistance(word, strings.ToLower(choice))
		if strings.HasPrefix(choice, word+"_") { // only the unit is missing
			distance = 0
		}
		if distance < least {
			best, least = choice, distance
		}
	}
	if best != "" {
		return fmt.Sprintf("did you mean %q?", best)
	}
	return leadIn + ": " + strings.Join(choices, ", ")
}
