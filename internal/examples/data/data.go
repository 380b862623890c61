// Package data holds the example data sets, for the command line and the site builder. The page fetches them instead.
//
// credits.json gives each file's authors and licence. Links name these files, so none may ever change or go.
package data

import (
	"embed"
	"fmt"
)

// Files holds NAME.csv for each data set, with the credits and the licences' texts.
//
//go:embed *.csv *.txt credits.json
var Files embed.FS

// File returns the bytes of the named data set.
func File(name string) ([]byte, error) {
	file, err := Files.ReadFile(name + ".csv")
	if err != nil {
		return nil, fmt.Errorf("there is no example data set %q in this release; supply the file itself", name)
	}
	return file, nil
}
