package textfile

import "strings"

// Truth reads yes or no as people and spreadsheets write it. Blank text is the fallback.
func Truth(text string, fallback bool) (truth, understood bool) {
	switch strings.ToLower(strings.TrimSpace(text)) {
	case "":
		return fallback, true
	case "true", "t", "yes", "y", "1", "1.0", "wahr", "vrai", "verdadero", "vero", "waar":
		return true, true
	case "false", "f", "no", "n", "0", "0.0", "falsch", "faux", "falso", "onwaar":
		return false, true
	}
	return false, false
}
