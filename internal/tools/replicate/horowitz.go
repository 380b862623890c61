package main

import (
	"context"
	"fmt"
	"strings"
)

func init() {
	replications = append(replications, replication{name: "Horowitz 1996, Figures 1 to 3", run: sizeAgainstBandwidth})
}

// sizeAgainstBandwidth has no figures to set beside ours: the paper gives only curves.
func sizeAgainstBandwidth(ctx context.Context) error {
	for _, errors := range []string{"normal", "t3", "heteroskedastic"} {
		result, err := analyse(ctx, "", "simulate", "", fmt.Sprintf(`{"design": "horowitz", "errors": %q}`, errors))
		if err != nil {
			return err
		}
		rates := newSheet("Size at the 5% level with "+errors+" errors; the paper finds only the bootstrap's steady", "Smoothed bootstrap", "Smoothed asymptotic", "Unsmoothed asymptotic")
		for _, t := range result.Tables {
			setting, found := strings.CutPrefix(t.ID, "rejections")
			if setting == "" {
				setting = "rule of thumb"
			}
			if found {
				rates.row(strings.TrimSpace(setting), t.Rows[0].Values["rate"], t.Rows[1].Values["rate"], t.Rows[2].Values["rate"])
			}
		}
		rates.print()
	}
	return nil
}
