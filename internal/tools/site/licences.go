package main

import (
	"bytes"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
)

const licencesFile = "LICENCES.txt"

// legalText matches the files in which modules state their terms. The Go fonts' are in the README beside them.
var legalText = regexp.MustCompile(`(?i)(^|/)(licen[cs]e|copying|notice|patents)[^/]*$|THIRD_PARTY_LICENSES/|gofont/ttfs/README$`)

// addLicences gathers the full terms of Tauscope and of everything linked into its programs, the command line included.
func addLicences(release files) error {
	modules, err := linkedModules()
	if err != nil {
		return err
	}
	var text bytes.Buffer
	quote := func(title, path string) error {
		content, err := os.ReadFile(path)
		fmt.Fprintf(&text, "%s\n%s\n%[1]s\n\n%[3]s\n\n", strings.Repeat("=", 80), title, content)
		return err
	}
	goRoot, err := goCommand(nil, "env", "GOROOT")
	if err != nil {
		return err
	}
	for _, own := range [][2]string{{"Tauscope", "LICENSE"}, {"Third-party notices", "THIRD-PARTY-NOTICES.md"}, {"Go", filepath.Join(goRoot, "LICENSE")}} {
		if err := quote(own[0], own[1]); err != nil {
			return err
		}
	}
	for _, module := range slices.Sorted(maps.Keys(modules)) {
		names, err := legalFiles(modules[module])
		if err != nil {
			return err
		}
		for _, name := range names {
			if err := quote(module+", "+name, filepath.Join(modules[module], name)); err != nil {
				return err
			}
		}
	}
	release[licencesFile] = text.Bytes()
	return nil
}

// linkedModules returns the folder of each module that is linked, by its path and version.
func linkedModules() (map[string]string, error) {
	const format = "{{with .Module}}{{if not .Main}}{{.Path}} {{.Version}}\t{{.Dir}}{{end}}{{end}}"
	inBrowser, err := goCommand(wasmTarget, "list", "-deps", "-f", format, "./wasm/...")
	if err != nil {
		return nil, err
	}
	native, err := goCommand(nil, "list", "-deps", "-f", format, "./cmd/...")
	if err != nil {
		return nil, err
	}
	modules := map[string]string{}
	for line := range strings.SplitSeq(inBrowser+"\n"+native, "\n") {
		if module, folder, ok := strings.Cut(line, "\t"); ok {
			modules[module] = folder
		}
	}
	return modules, nil
}

func legalFiles(folder string) (names []string, err error) {
	err = filepath.WalkDir(folder, func(path string, entry os.DirEntry, err error) error {
		name := filepath.ToSlash(strings.TrimPrefix(path, folder+string(filepath.Separator)))
		switch {
		case err != nil:
			return err
		case entry.IsDir() && slices.Contains([]string{"examples", "testdata", "docs"}, entry.Name()):
			return filepath.SkipDir
		case !entry.IsDir() && legalText.MatchString(name) && filepath.Ext(name) != ".go":
			names = append(names, name)
		}
		return nil
	})
	if err == nil && len(names) == 0 {
		err = fmt.Errorf("%s has no licence file, so it cannot be shipped", folder)
	}
	return names, err
}
