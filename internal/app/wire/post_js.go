package wire

import (
	"encoding/json"
	"fmt"
	"syscall/js"

	"tauscope/internal/app/browser"
)

// Post sends a message to a Worker or through a MessagePort. A Join hands over the port that leads to its peer.
func Post(target js.Value, m Message, ports ...any) {
	header, err := json.Marshal(m)
	if err != nil {
		// The receiver is waiting for something, so it gets the reason.
		Post(target, Message{Kind: m.Kind, Call: m.Call, Refusal: Refuse(fmt.Errorf("internal error: writing to a worker: %w", err))})
		return
	}
	envelope, moved := browser.Object("header", browser.ToJS(header)), ports
	if m.File != nil {
		envelope.Set("file", m.File.Blob())
		envelope.Set("name", m.File.Name)
	}
	if m.Payload != nil {
		payload := browser.ToJS(m.Payload)
		envelope.Set("payload", payload)
		moved = append(moved, payload.Get("buffer"))
	}
	target.Call("postMessage", envelope, moved)
}

// Unpack reads the data of a message event.
func Unpack(envelope js.Value, from int) Message {
	m := Message{From: from}
	if err := json.Unmarshal(browser.ToGo(envelope.Get("header")), &m); err != nil {
		m.Refusal = Refuse(fmt.Errorf("internal error: reading from a worker: %w", err))
	}
	if file := envelope.Get("file"); file.Truthy() {
		m.File = browser.FileOf(envelope.Get("name").String(), file)
	}
	if payload := envelope.Get("payload"); payload.Truthy() {
		m.Payload = browser.ToGo(payload)
	}
	return m
}
