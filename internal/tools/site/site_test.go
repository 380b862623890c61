package main

import (
	"maps"
	"os"
	"slices"
	"strings"
	"testing"
)

func TestManualLinksLeadToTheirPlaces(t *testing.T) {
	rendered, broken, err := renderManual(files{
		"data.md":        []byte("# Your `data`\n\n## Missing values\n\n[all methods](methods/) [here](#missing-values) [read me](../README.md) <script>x</script>"),
		"methods/ols.md": []byte("# Least squares\n\n[gaps](../data.md#missing-values) [lost](../data.md#nowhere) [R](https://example.org) ![fit](../fit.png)\n\n|a|\n|-|\n|1|"),
		"fit.png":        []byte("picture"),
	})
	if err != nil || !slices.Equal(broken, []string{"methods/ols.md: ../data.md#nowhere"}) {
		t.Fatal(broken, err)
	}
	for file, wants := range map[string][]string{
		"manual/data.html":        {`<h2 id="manual/data:missing-values">`, `href="#manual/index"`, `href="#manual/data:missing-values"`, "</a> read me <!--"},
		"manual/methods/ols.html": {`href="#manual/data:missing-values"`, `target="_blank"`, `src="@release@/manual/fit.png"`, `tabindex="0"><table>`},
		"manual/index.html":       {`<a href="#manual/data">Your data</a>`, "<h2>Methods</h2>\n<ul>\n<li><a href=\"#manual/methods/ols\">Least squares"},
		"manual/fit.png":          {"picture"},
	} {
		for _, want := range wants {
			if !strings.Contains(string(rendered[file]), want) {
				t.Errorf("%s lacks %s:\n%s", file, want, rendered[file])
			}
		}
	}
}

func TestTheManualHasNoBrokenLink(t *testing.T) {
	docs, err := readTree("../../../docs")
	if err != nil {
		t.Fatal(err)
	}
	if _, broken, err := renderManual(docs); len(broken) > 0 || err != nil {
		t.Error(broken, err)
	}
}

func TestAnyChangeMakesANewRelease(t *testing.T) {
	out := t.TempDir()
	if err := os.WriteFile(out+"/CNAME", nil, 0o644); err != nil {
		t.Fatal(err)
	}
	var folders []string
	for _, style := range []string{"a", "a", "b"} {
		site := layOut(files{"index.html": []byte(releaseMark), "sw.js": nil, "style.css": []byte(style)})
		folder := string(site["index.html"])
		if paths := slices.Sorted(maps.Keys(site)); !slices.Equal(paths, []string{"index.html", folder + "/style.css", "sw.js"}) || !strings.Contains(string(site["sw.js"]), folder) {
			t.Fatalf("%v; sw.js is %s", paths, site["sw.js"])
		}
		if err := write(out, site); err != nil {
			t.Fatal(err)
		}
		folders = append(folders, folder)
	}
	if folders[0] != folders[1] || folders[1] == folders[2] {
		t.Errorf("releases %v", folders)
	}
	if entries, _ := os.ReadDir(out); len(entries) != 4 || entries[0].Name() != "CNAME" || entries[2].Name() != folders[2] {
		t.Errorf("the folder holds %v", entries)
	}
}

func TestTheNoticesNameEveryLinkedModule(t *testing.T) {
	t.Chdir("../../..")
	modules, err := linkedModules()
	notices, _ := os.ReadFile("THIRD-PARTY-NOTICES.md")
	if err != nil || len(modules) == 0 {
		t.Fatal(modules, err)
	}
	for module := range modules {
		if path, _, _ := strings.Cut(module, " "); !strings.HasPrefix(path, "golang.org/x/") && !strings.Contains(string(notices), "`"+path+"`") {
			t.Errorf("THIRD-PARTY-NOTICES.md does not name %s", path)
		}
	}
}
