// Command site builds the static site.
//
//	go run ./internal/tools/site [-quick] [-out DIR]
//
// The site is index.html, sw.js and one folder named after the hash of everything in it. A new release has a new
// folder, so no cache and no open tab can mix the files of two.
package main

import (
	"bytes"
	"crypto/sha256"
	"encoding/json"
	"flag"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"tauscope/internal/testkit"
)

// releaseMark stands for the name of the release's folder in HTML, until that is known.
const releaseMark = "@release@"

// files holds contents by slash-separated path.
type files map[string][]byte

func main() {
	out := flag.String("out", "dist", "the folder to write")
	quick := flag.Bool("quick", false, "for development: little compression, no SIMD worker, no licence texts")
	flag.Parse()
	if err := build(*out, *quick); err != nil {
		fmt.Fprintln(os.Stderr, "site:", err)
		os.Exit(1)
	}
}

func build(out string, quick bool) error {
	out, err := filepath.Abs(out)
	if err != nil {
		return err
	}
	root, err := testkit.Root()
	if err != nil {
		return err
	}
	if err := os.Chdir(root); err != nil {
		return err
	}
	release := files{}
	steps := []func(files) error{func(f files) error { return addPrograms(f, quick) }, addAssets, addManual}
	if !quick {
		steps = append(steps, addLicences)
	}
	for _, step := range steps {
		if err := step(release); err != nil {
			return err
		}
	}
	return write(out, layOut(release))
}

// layOut names the release, and moves into its folder all but the files whose address must not change.
func layOut(release files) files {
	paths := slices.Sorted(maps.Keys(release))
	hash := sha256.New()
	for _, path := range paths {
		fmt.Fprintln(hash, path, len(release[path]))
		hash.Write(release[path])
	}
	folder := fmt.Sprintf("release-%x", hash.Sum(nil)[:6])

	site, inside := files{}, []string{}
	for _, path := range paths {
		content := release[path]
		if strings.HasSuffix(path, ".html") {
			content = bytes.ReplaceAll(content, []byte(releaseMark), []byte(folder))
		}
		if path == "index.html" || path == "sw.js" || path == licencesFile {
			site[path] = content
		} else {
			site[folder+"/"+path], inside = content, append(inside, path)
		}
	}
	site["sw.js"] = slices.Concat(constant("release", folder), constant("files", inside), site["sw.js"])
	return site
}

// constant declares a value in JavaScript.
func constant[T string | []string | map[string]int](name string, value T) []byte {
	text, _ := json.Marshal(value) // these types always have JSON
	return fmt.Appendf(nil, "const %s = %s;\n", name, text)
}

// write replaces the site in a folder, and leaves anything else there alone.
func write(out string, site files) error {
	old, err := filepath.Glob(filepath.Join(out, "release-"+strings.Repeat("[0-9a-f]", 12)))
	if err != nil {
		return err
	}
	for _, folder := range old {
		if err := os.RemoveAll(folder); err != nil {
			return err
		}
	}
	for path, content := range site {
		target := filepath.Join(out, path)
		if err := os.MkdirAll(filepath.Dir(target), 0o755); err != nil {
			return err
		}
		if err := os.WriteFile(target, content, 0o644); err != nil {
			return err
		}
	}
	return nil
}
