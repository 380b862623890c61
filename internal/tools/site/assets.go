package main

import (
	"io/fs"
	"maps"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"
)

// addAssets adds the page, web/ with its style sheets joined, and the example data. The programs must be there already.
func addAssets(release files) (err error) {
	web, err := readTree("web")
	if err != nil {
		return err
	}
	for _, name := range slices.Sorted(maps.Keys(web)) {
		if path.Dir(name) == "css" {
			release["style.css"] = append(release["style.css"], web[name]...)
		} else {
			release[name] = web[name]
		}
	}
	data, err := readTree("internal/examples/data")
	if err != nil {
		return err
	}
	for name, content := range data {
		if path.Ext(name) != ".go" {
			release["data/"+name] = content
		}
	}
	if release["index.html"], err = os.ReadFile("index.html"); err != nil {
		return err
	}
	return completeBootScript(release)
}

func completeBootScript(release files) error {
	goRoot, err := goCommand(nil, "env", "GOROOT")
	if err != nil {
		return err
	}
	runtime, err := os.ReadFile(filepath.Join(goRoot, "lib", "wasm", "wasm_exec.js"))
	if err != nil {
		return err
	}
	sizes := map[string]int{}
	for name, content := range release {
		if program, ok := strings.CutSuffix(name, ".wasm.gz"); ok {
			sizes[program] = len(content)
		}
	}
	release["boot.js"] = slices.Concat(runtime, constant("programs", sizes), release["boot.js"])
	return nil
}

// readTree reads the files under a folder, except hidden ones.
func readTree(folder string) (files, error) {
	tree, root := files{}, os.DirFS(folder)
	err := fs.WalkDir(root, ".", func(name string, entry fs.DirEntry, err error) error {
		if err == nil && !entry.IsDir() && !strings.HasPrefix(entry.Name(), ".") {
			tree[name], err = fs.ReadFile(root, name)
		}
		return err
	})
	return tree, err
}
