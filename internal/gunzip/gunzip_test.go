package gunzip_test

import (
	"bytes"
	"compress/gzip"
	"strings"
	"testing"

	"tauscope/internal/gunzip"
)

func pack(contents []byte) []byte {
	var file bytes.Buffer
	packer := gzip.NewWriter(&file)
	_, _ = packer.Write(contents) // writing to memory cannot fail
	packer.Close()
	return file.Bytes()
}

func TestMembersAreJoined(t *testing.T) {
	if got, err := gunzip.File(append(pack([]byte("x\n1\n")), pack([]byte("2"))...)); string(got) != "x\n1\n2" {
		t.Errorf("got %q, %v", got, err)
	}
}

func TestAFileThatHidesItsSizeIsRefusedEarly(t *testing.T) {
	file := bytes.Repeat(pack(make([]byte, 1<<20)), 600)
	if _, err := gunzip.File(file); err == nil || !strings.Contains(err.Error(), "wrong size") {
		t.Errorf("got %v", err)
	}
}
