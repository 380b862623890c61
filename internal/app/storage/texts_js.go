package storage

import (
	"errors"
	"syscall/js"
	"time"

	"tauscope/internal/app/browser"
)

// Open returns this tab's store. Call it once.
func Open() *Store {
	site := js.Global().Get("URL").New(".", js.Global().Get("location").Get("href")).Get("pathname").String()
	s := newStore(site, webStorage("localStorage"), webStorage("sessionStorage"), indexedDB("tauscope "+site), time.Now)
	on := func(event string, action func()) {
		js.Global().Call("addEventListener", event, js.FuncOf(func(js.Value, []js.Value) any {
			action()
			return nil
		}))
	}
	on("pagehide", s.leave)
	on("pageshow", s.enter)
	return s
}

// webStorage is the global name of a Storage object, or of the stand-in that web/boot.js gives a blocked one.
type webStorage string

func (w webStorage) use(action func(storage js.Value)) (err error) {
	defer func() { err = explain(err) }()
	defer browser.Catch(&err)
	action(js.Global().Get(string(w)))
	return nil
}

// explain turns what the browser threw into what the user should know.
func explain(err error) error {
	thrown, ok := errors.AsType[*browser.Exception](err)
	switch {
	case !ok:
		return err
	case thrown.Name == "QuotaExceededError":
		return ErrFull
	}
	return ErrBlocked
}

func (w webStorage) keys() (keys []string) {
	_ = w.use(func(storage js.Value) {
		for i := range storage.Length() {
			keys = append(keys, storage.Call("key", i).String())
		}
	})
	return keys
}

func (w webStorage) get(key string) (value string) {
	_ = w.use(func(storage js.Value) {
		if item := storage.Call("getItem", key); !item.IsNull() {
			value = item.String()
		}
	})
	return value
}

func (w webStorage) set(key, value string) error {
	return w.use(func(storage js.Value) { storage.Call("setItem", key, value) })
}

func (w webStorage) remove(key string) {
	_ = w.use(func(storage js.Value) { storage.Call("removeItem", key) })
}
