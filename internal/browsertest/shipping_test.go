//go:build shipping

package browsertest_test

import (
	"bufio"
	"encoding/json"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"syscall"
	"testing"

	"tauscope/core/analysis"
	"tauscope/internal/browsertest"
	"tauscope/internal/testkit"
)

func commandIn(t *testing.T, dir, name string, args ...string) *exec.Cmd {
	command := exec.CommandContext(t.Context(), name, args...)
	command.Dir, command.Stderr = dir, t.Output()
	// make's children end with it.
	command.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
	command.Cancel = func() error { return syscall.Kill(-command.Process.Pid, syscall.SIGKILL) }
	return command
}

func outputIn(t *testing.T, dir, name string, args ...string) string {
	t.Helper()
	output, err := commandIn(t, dir, name, args...).Output()
	if err != nil {
		t.Fatalf("%s %v: %v\n%s", name, args, err, output)
	}
	return strings.TrimSpace(string(output))
}

// serveFrom starts a server and returns the site that it announces.
func serveFrom(t *testing.T, dir, name string, args ...string) *browsertest.Site {
	t.Helper()
	server := commandIn(t, dir, name, args...)
	output, err := server.StdoutPipe()
	if err != nil || server.Start() != nil {
		t.Fatalf("%s did not start: %v", name, err)
	}
	t.Cleanup(func() { _ = server.Wait() })
	for lines := bufio.NewScanner(output); lines.Scan(); {
		if address := regexp.MustCompile(`http://\S+/`).FindString(lines.Text()); address != "" {
			return &browsertest.Site{URL: address}
		}
	}
	t.Fatalf("%s ended without an address", name)
	return nil
}

func TestShippingFromACloneAndFromTheArchive(t *testing.T) {
	root, err := testkit.Root()
	if err != nil {
		t.Fatal(err)
	}
	document, work := tiedWages(199), t.TempDir()
	want := nativeResult(t, document)
	job, _ := json.Marshal(document.Analyses[0])
	if err := os.WriteFile(filepath.Join(work, "job.json"), job, 0o644); err != nil {
		t.Fatal(err)
	}
	outputIn(t, ".", "cp", exampleFile("cps1988"), filepath.Join(work, "wages.csv"))
	checkPage := func(t *testing.T, site *browsertest.Site, address string) {
		page := plainPage(t, site)
		page.Open(address)
		page.Upload(filepath.Join(work, "wages.csv"))
		checkAgreement(t, page.Result(), want)
	}

	clone := filepath.Join(t.TempDir(), "tauscope")
	outputIn(t, work, "git", "clone", "-q", "file://"+root, clone)
	t.Run("clone", func(t *testing.T) {
		document.Data = &analysis.Data{Name: "wages.csv"}
		checkPage(t, serveFrom(t, clone, "make", "serve", "ADDR=127.0.0.1:0"), browsertest.Link(t, document))
	})

	unpacked := t.TempDir()
	archive := outputIn(t, clone, "make", "--silent", "--no-print-directory", "package")
	outputIn(t, clone, "tar", "-xzf", archive, "--strip-components=1", "-C", unpacked)
	if err := os.RemoveAll(clone); err != nil {
		t.Fatal(err)
	}
	t.Run("archive", func(t *testing.T) {
		program := filepath.Join(unpacked, "tauscope")
		var got analysis.Result
		if err := json.Unmarshal([]byte(outputIn(t, work, program, "run", "job.json", "--data", "wages.csv", "--json")), &got); err != nil {
			t.Fatal(err)
		}
		checkAgreement(t, &got, want)
		site := serveFrom(t, work, program, "serve", "--addr", "127.0.0.1:0")
		checkPage(t, site, outputIn(t, work, program, "link", "job.json", "--data", "wages.csv", "--base", site.URL))
		if licences, _ := os.ReadFile(filepath.Join(unpacked, "LICENCES.txt")); !strings.Contains(string(licences), "Apache License") {
			t.Error("the archive lacks the licences of what is linked")
		}
	})
}
