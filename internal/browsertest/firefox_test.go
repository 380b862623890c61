//go:build firefox

package browsertest_test

import (
	"bufio"
	"encoding/json"
	"fmt"
	"io"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"tauscope/core/analysis"
	"tauscope/internal/app/link"
	"tauscope/internal/browsertest"
	"tauscope/internal/display"
)

// firefoxPreferences let Firefox choose its port, and keep it from looking up any host.
const firefoxPreferences = `user_pref("marionette.port", 0);
user_pref("network.dns.disabled", true);
user_pref("network.proxy.type", 0);
`

// firefox is a browser with a fresh profile, driven by its Marionette protocol: WebDriver's commands as JSON over TCP.
type firefox struct {
	t      *testing.T
	socket net.Conn
	reader *bufio.Reader
	sent   int
}

const formulaField = "#formula"

type parameters map[string]any

func startFirefox(t *testing.T) *firefox {
	profile := browsertest.TempDir(t)
	if err := os.WriteFile(filepath.Join(profile, "user.js"), []byte(firefoxPreferences), 0o644); err != nil {
		t.Fatal(err)
	}
	program := exec.CommandContext(t.Context(), browsertest.Program(t, "FIREFOX", "firefox-esr", "firefox"), "--headless", "--marionette", "--no-remote", "--profile", profile)
	if err := program.Start(); err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = program.Wait() })
	f := &firefox{t: t}
	f.eventually("Firefox to listen", func() bool {
		port, err := os.ReadFile(filepath.Join(profile, "MarionetteActivePort"))
		if err == nil {
			f.socket, err = net.Dial("tcp", "127.0.0.1:"+strings.TrimSpace(string(port)))
		}
		return err == nil
	})
	f.reader = bufio.NewReader(f.socket)
	f.receive() // its greeting
	f.send("NewSession", parameters{"timeouts": parameters{"implicit": 120_000}})
	f.send("SetWindowRect", parameters{"width": 1400, "height": 1000})
	return f
}

func (f *firefox) eventually(what string, holds func() bool) {
	f.t.Helper()
	for deadline := time.Now().Add(3 * time.Minute); !holds(); time.Sleep(200 * time.Millisecond) {
		if time.Now().After(deadline) {
			f.t.Fatal("waited in vain for", what)
		}
	}
}

func (f *firefox) receive() []byte {
	var size int
	_, err := fmt.Fscanf(f.reader, "%d:", &size)
	packet := make([]byte, size)
	if _, short := io.ReadFull(f.reader, packet); err != nil || short != nil {
		f.t.Fatal(err, short)
	}
	return packet
}

// send runs a command and returns its value.
func (f *firefox) send(name string, with parameters) any {
	f.t.Helper()
	f.sent++
	packet, _ := json.Marshal([]any{0, f.sent, "WebDriver:" + name, with})
	fmt.Fprintf(f.socket, "%d:%s", len(packet), packet)
	var reply [4]any // kind, number, error, result
	if err := json.Unmarshal(f.receive(), &reply); err != nil || reply[2] != nil {
		f.t.Fatalf("%s: %v %v", name, err, reply[2])
	}
	result, _ := reply[3].(map[string]any)
	return result["value"]
}

func (f *firefox) eval(expression string) any {
	f.t.Helper()
	return f.send("ExecuteScript", parameters{"script": "return " + expression, "args": []any{}})
}

// element waits for an element and returns its reference.
func (f *firefox) element(selector string) (id any) {
	f.t.Helper()
	for _, id = range f.send("FindElement", parameters{"using": "css selector", "value": selector}).(map[string]any) {
	}
	return id
}

func (f *firefox) enter(selector, text string) {
	f.t.Helper()
	f.send("ElementSendKeys", parameters{"id": f.element(selector), "text": text})
}

// checkShows waits for the result, and looks in it for the median's estimates and bootstrap errors.
func (f *firefox) checkShows(want *analysis.Result) {
	f.t.Helper()
	f.element("#result[data-state=done] svg")
	shown := f.eval(`document.querySelector("#result").textContent`).(string)
	for _, row := range want.Table("coefficients tau=0.5").Rows {
		for _, column := range []string{"estimate", "se"} {
			if text := strings.TrimPrefix(display.Cell(row, column, display.Digits), "-"); !strings.Contains(shown, text) {
				f.t.Errorf("the page lacks %s, the %s of %s", text, column, row.Label)
			}
		}
	}
}

func TestFirefoxFromAFileToASharedLink(t *testing.T) {
	site := browsertest.Serve(t, browsertest.Built(t))
	file, err := filepath.Abs(exampleFile("cps1988"))
	if err != nil {
		t.Fatal(err)
	}
	author := startFirefox(t)
	author.send("Navigate", parameters{"url": site.URL})
	author.enter("input[type=file]", file)
	formula := tiedWages(0).Analyses[0].Formula
	author.enter(formulaField, formula+"\ue007") // and Enter
	author.element("#result[data-state=done]")

	address := author.eval("location.href").(string)
	document, err := link.Decode(address)
	if err != nil || document.Analyses[0].Formula != formula {
		t.Fatalf("the link holds %+v, %v", document, err)
	}
	document.Data.Example = "cps1988"
	want := nativeResult(t, document)
	author.checkShows(want)

	reader := startFirefox(t)
	reader.send("Navigate", parameters{"url": address})
	reader.enter("input[type=file]", file)
	reader.checkShows(want)

	reader.eventually("the service worker", func() bool { return reader.eval("navigator.serviceWorker.controller !== null") == true })
	afflict(site, "/", unplugged)
	reader.send("Navigate", parameters{"url": site.URL + "?offline" + browsertest.Link(t, engelCurve(""))})
	reader.checkShows(nativeResult(t, engelCurve("")))
}
