package main

import (
	"bytes"
	"cmp"
	"fmt"
	"html"
	"maps"
	"net/url"
	"os"
	"path"
	"slices"
	"strings"

	"github.com/yuin/goldmark"
	"github.com/yuin/goldmark/ast"
	"github.com/yuin/goldmark/extension"
	"github.com/yuin/goldmark/parser"
	"github.com/yuin/goldmark/text"
)

var markdown = goldmark.New(goldmark.WithExtensions(extension.Table), goldmark.WithParserOptions(parser.WithAutoHeadingID()))

// scrollable lets wide tables and code be scrolled, by keyboard too.
var scrollable = strings.NewReplacer(
	"<table>", `<div class="scroll" tabindex="0"><table>`, "</table>", "</table></div>", "<pre>", `<pre tabindex="0">`)

// A manual is the Markdown under docs/, on its way to HTML fragments that the page shows.
type manual struct {
	docs  files
	pages []*manualPage
	// places holds every fragment that a link may name: "manual/PAGE" and "manual/PAGE:HEADING".
	places map[string]bool
	broken []string
}

type manualPage struct {
	name, title string
	source      []byte
	tree        ast.Node
}

func addManual(release files) error {
	docs, err := readTree("docs")
	if err != nil {
		return err
	}
	rendered, broken, err := renderManual(docs)
	for _, link := range broken {
		fmt.Fprintln(os.Stderr, "site: broken link in", link)
	}
	maps.Copy(release, rendered)
	return err
}

// renderManual returns a fragment for each page, an index, and the images used. It lists the links that lead nowhere.
func renderManual(docs files) (rendered files, broken []string, err error) {
	m := &manual{docs: docs, places: map[string]bool{}}
	for _, file := range slices.Sorted(maps.Keys(docs)) {
		if name, ok := strings.CutSuffix(file, ".md"); ok {
			m.parse(name, docs[file])
		}
	}
	rendered = files{"manual/index.html": m.index()}
	for _, page := range m.pages {
		m.relink(page, rendered)
		var fragment bytes.Buffer
		if err := markdown.Renderer().Render(&fragment, page.source, page.tree); err != nil {
			return nil, nil, err
		}
		rendered["manual/"+page.name+".html"] = []byte(scrollable.Replace(fragment.String()))
	}
	return rendered, m.broken, nil
}

func (m *manual) parse(name string, source []byte) {
	page := &manualPage{name: name, source: source, tree: markdown.Parser().Parse(text.NewReader(source))}
	m.pages, m.places["manual/"+name] = append(m.pages, page), true
	for _, heading := range descendants[*ast.Heading](page.tree) {
		anchor, _ := heading.AttributeString("id")
		place := fmt.Sprintf("manual/%s:%s", name, anchor)
		heading.SetAttributeString("id", []byte(place))
		m.places[place] = true
		page.title = cmp.Or(page.title, strings.ReplaceAll(string(heading.Lines().Value(source)), "`", ""))
	}
}

// relink points a page's links and images at their places in the site.
func (m *manual) relink(page *manualPage, rendered files) {
	for _, image := range descendants[*ast.Image](page.tree) {
		file := path.Join(path.Dir(page.name), string(image.Destination))
		if m.docs[file] == nil {
			m.broken = append(m.broken, fmt.Sprintf("%s.md: %s", page.name, image.Destination))
			continue
		}
		rendered["manual/"+file], image.Destination = m.docs[file], []byte(releaseMark+"/manual/"+file)
	}
	for _, link := range descendants[*ast.Link](page.tree) {
		target, err := url.Parse(string(link.Destination))
		if err != nil || target.IsAbs() {
			link.SetAttributeString("target", []byte("_blank"))
			continue
		}
		file := path.Join(path.Dir(page.name), cmp.Or(target.Path, path.Base(page.name)))
		place := strings.TrimSuffix("manual/"+strings.TrimSuffix(file, ".md")+":"+target.Fragment, ":")
		switch {
		case m.places[place]:
			link.Destination = []byte("#" + place)
		case m.isFolder(file):
			link.Destination = []byte("#manual/index")
		case strings.HasPrefix(file, "../"):
			unlink(link) // the rest of the repository is not in the site
		default:
			m.broken = append(m.broken, fmt.Sprintf("%s.md: %s", page.name, link.Destination))
			unlink(link)
		}
	}
}

func (m *manual) isFolder(name string) bool {
	return slices.ContainsFunc(m.pages, func(page *manualPage) bool { return path.Dir(page.name) == name })
}

// unlink leaves a link's text in its place.
func unlink(link *ast.Link) {
	parent := link.Parent()
	for link.HasChildren() {
		parent.InsertBefore(parent, link, link.FirstChild())
	}
	parent.RemoveChild(parent, link)
}

// readingOrder names the pages that a new user needs first. The others follow by title.
var readingOrder = []string{"page", "data", "formulas", "figures", "sharing", "exports"}

func (p *manualPage) place() int {
	if i := slices.Index(readingOrder, p.name); i >= 0 {
		return i
	}
	return len(readingOrder)
}

// index lists the pages: the general ones, then each folder's.
func (m *manual) index() []byte {
	sections := map[string][]*manualPage{}
	for _, page := range m.pages {
		sections[path.Dir(page.name)] = append(sections[path.Dir(page.name)], page)
	}
	index := bytes.NewBufferString("<h1>Manual</h1>\n")
	for _, folder := range slices.Sorted(maps.Keys(sections)) {
		heading := "Using Tauscope"
		if folder != "." {
			heading = strings.ToUpper(folder[:1]) + folder[1:]
		}
		fmt.Fprintf(index, "<h2>%s</h2>\n<ul>\n", html.EscapeString(heading))
		slices.SortFunc(sections[folder], func(a, b *manualPage) int { return cmp.Or(a.place()-b.place(), strings.Compare(a.title, b.title)) })
		for _, page := range sections[folder] {
			fmt.Fprintf(index, "<li><a href=\"#manual/%s\">%s</a></li>\n", html.EscapeString(page.name), html.EscapeString(cmp.Or(page.title, page.name)))
		}
		index.WriteString("</ul>\n")
	}
	return index.Bytes()
}

func descendants[T ast.Node](node ast.Node) (found []T) {
	for child := node.FirstChild(); child != nil; child = child.NextSibling() {
		if match, ok := child.(T); ok {
			found = append(found, match)
		}
		found = append(found, descendants[T](child)...)
	}
	return found
}
