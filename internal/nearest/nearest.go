// Package nearest finds the known name that a mistyped one most likely meant.
package nearest

import "strings"

// longestCompared keeps the quadratic distance cheap on absurdly long names.
const longestCompared = 64

// Name returns the candidate closest to typed, ignoring letter case, or "" when there are no candidates.
func Name(typed string, candidates []string) string {
	name, _ := closest(typed, candidates)
	return name
}

// Likely is Name, but returns "" unless at least half of the letters agree.
func Likely(typed string, candidates []string) string {
	if name, score := closest(typed, candidates); score <= 0.5 {
		return name
	}
	return ""
}

func closest(typed string, candidates []string) (best string, bestScore float64) {
	want := folded(typed)
	for _, candidate := range candidates {
		have := folded(candidate)
		score := float64(distance(want, have)) / float64(max(len(want), len(have), 1))
		if len(want) > 2 && strings.Contains(string(have), string(want)) {
			score /= 2
		}
		if best == "" || score < bestScore {
			best, bestScore = candidate, score
		}
	}
	return best, bestScore
}

func folded(name string) []rune {
	runes := []rune(strings.ToLower(name))
	return runes[:min(len(runes), longestCompared)]
}

// distance counts insertions, deletions, substitutions and swaps of neighbours (optimal string alignment).
func distance(a, b []rune) int {
	before, previous, current := make([]int, len(b)+1), make([]int, len(b)+1), make([]int, len(b)+1)
	for j := range previous {
		previous[j] = j
	}
	for i := 1; i <= len(a); i++ {
		current[0] = i
		for j := 1; j <= len(b); j++ {
			substitution := previous[j-1]
			if a[i-1] != b[j-1] {
				substitution++
			}
			current[j] = min(substitution, previous[j]+1, current[j-1]+1)
			if i > 1 && j > 1 && a[i-1] == b[j-2] && a[i-2] == b[j-1] {
				current[j] = min(current[j], before[j-2]+1)
			}
		}
		before, previous, current = previous, current, before
	}
	return previous[len(b)]
}
