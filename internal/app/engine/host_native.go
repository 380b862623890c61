//go:build !js

package engine

import "tauscope/internal/app/wire"

// noBrowser lets the page's components be compiled and tested natively. None of its workers starts.
type noBrowser struct{}

func newHost() host { return noBrowser{} }

func (noBrowser) spawn(id int, _ wire.Role, inbox *wire.Mailbox) {
	inbox.Put(wire.Message{Kind: wire.Died, From: id, Refusal: &wire.Refusal{Message: "workers need a web browser"}})
}

func (noBrowser) send(int, wire.Message) {}
func (noBrowser) connect(_, _ int)       {}
func (noBrowser) terminate(int)          {}
func (noBrowser) budget() wire.Budget    { return wire.Budget{Workers: 1} }
func (noBrowser) publish(*Stats)         {}
