package infer

import (
	"fmt"

	"tauscope/internal/display"
)

// WarnOfFewDraws returns a warning if there are draws, but so few that the critical value would lie past the largest.
func WarnOfFewDraws(draws int, level float64) []string {
	if draws == 0 || float64(draws+1)*(1-level) > 1-1e-9 {
		return nil
	}
	return []string{fmt.Sprintf("The draws are too few (%d) for tests at the %s level; ask for more.", draws, display.Percent(1-level))}
}
