package infer

import (
	"fmt"

	"tauscope/internal/display"
	"tauscope/internal/words"
)

// FewClusters is the count below which inference by cluster is known to reject too often.
const FewClusters = 30

// WarnOfFewDraws returns a warning if there are draws, but so few that the critical value would lie past the largest.
func WarnOfFewDraws(draws int, level float64) []string {
	if draws == 0 || float64(draws+1)*(1-level) > 1-1e-9 {
		return nil
	}
	return []string{fmt.Sprintf("The draws are too few (%d) for tests at the %s level; ask for more.", draws, display.Percent(1-level))}
}

// WarnOfShortTails is WarnOfFewDraws for an equal-tailed interval.
func WarnOfShortTails(draws int, level float64) []string {
	if float64(draws+1)*(1-level) >= 2-1e-9 {
		return nil
	}
	return []string{fmt.Sprintf("With only %s the bootstrap intervals end at the extreme draws, and cover less than they should.", words.Counted(draws, "draw"))}
}
