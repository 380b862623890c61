package main

import (
	"bytes"
	"compress/gzip"
	"crypto/sha256"
	"errors"
	"fmt"
	"go/version"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
)

// workFolder keeps the programs between builds. The go command does not link again one that is up to date.
const workFolder = "build/wasm"

// firstSIMDVersion is the first Go that has SIMD for wasm.
const firstSIMDVersion = "go1.27"

var wasmTarget = []string{"GOOS=js", "GOARCH=wasm"}

// addPrograms builds each main package under wasm/, and the worker once more with SIMD.
func addPrograms(release files, quick bool) error {
	flags := []string{"build", "-trimpath", "-buildvcs=false", "-ldflags=-s -w", "-o"}
	if _, err := goCommand(wasmTarget, append(flags, workFolder+"/", "./wasm/...")...); err != nil {
		return err
	}
	mains, err := goCommand(wasmTarget, "list", "-f", `{{if eq .Name "main"}}{{.ImportPath}}{{end}}`, "./wasm/...")
	if err != nil {
		return err
	}
	var names []string
	for path := range strings.FieldsSeq(mains) {
		names = append(names, filepath.Base(path))
	}
	if quick {
		return addPacked(release, names, gzip.BestSpeed)
	}
	if toolchain, _ := goCommand(nil, "env", "GOVERSION"); version.Compare(toolchain, firstSIMDVersion) < 0 {
		fmt.Fprintf(os.Stderr, "site: %s has no SIMD for wasm, so this site has only the slower, scalar worker\n", toolchain)
		return addPacked(release, names, gzip.BestCompression)
	}
	if _, err := goCommand(append(wasmTarget, "GOEXPERIMENT=simd"), append(flags, workFolder+"/worker-simd", "./wasm/worker")...); err != nil {
		return err
	}
	return addPacked(release, append(names, "worker-simd"), gzip.BestCompression)
}

func addPacked(release files, names []string, level int) error {
	packed, failures := make([][]byte, len(names)), make([]error, len(names))
	var packing sync.WaitGroup
	for i, name := range names {
		packing.Go(func() { packed[i], failures[i] = pack(filepath.Join(workFolder, name), level) })
	}
	packing.Wait()
	for i, name := range names {
		release[name+".wasm.gz"] = packed[i]
	}
	return errors.Join(failures...)
}

// pack compresses a file, unless the copy from last time is of the same bytes.
func pack(path string, level int) ([]byte, error) {
	content, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	hash, keptPath := sha256.Sum256(content), fmt.Sprintf("%s.%d.packed", path, level)
	if kept, err := os.ReadFile(keptPath); err == nil && bytes.HasSuffix(kept, hash[:]) {
		return kept[:len(kept)-len(hash)], nil
	}
	var packed bytes.Buffer
	writer, err := gzip.NewWriterLevel(&packed, level)
	if err != nil {
		return nil, err
	}
	_, err = writer.Write(content)
	if err := errors.Join(err, writer.Close()); err != nil {
		return nil, err
	}
	return packed.Bytes(), os.WriteFile(keptPath, append(packed.Bytes(), hash[:]...), 0o644)
}

// goCommand runs the go command with more variables in its environment, and returns its output.
func goCommand(variables []string, args ...string) (string, error) {
	command := exec.Command("go", args...)
	command.Env, command.Stderr = append(os.Environ(), variables...), os.Stderr
	output, err := command.Output()
	if err != nil {
		return "", fmt.Errorf("go %s: %w", strings.Join(args, " "), err)
	}
	return strings.TrimSpace(string(output)), nil
}
