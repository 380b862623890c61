package storage

import (
	"context"
	"syscall/js"

	"tauscope/internal/app/browser"
)

// indexedDB is the name of a database with one object store, of {name, blob} by hash.
type indexedDB string

const objectStore = "files"

func (d indexedDB) get(ctx context.Context, key string) (*browser.File, error) {
	record, err := d.request(ctx, "readonly", "get", key)
	if err != nil || !record.Truthy() {
		return nil, err
	}
	// A copy, so that the open analysis outlives a Forget.
	return browser.Picked(ctx, js.Global().Get("File").New([]any{record.Get("blob")}, record.Get("name")))
}

func (d indexedDB) set(ctx context.Context, key string, file *browser.File) error {
	_, err := d.request(ctx, "readwrite", "put", browser.Object("name", file.Name, "blob", file.Blob()), key)
	return err
}

func (d indexedDB) remove(ctx context.Context, key string) error {
	_, err := d.request(ctx, "readwrite", "delete", key)
	return err
}

func (d indexedDB) clear(ctx context.Context) error {
	_, err := d.request(ctx, "readwrite", "clear")
	return err
}

// request calls a method of the object store in a transaction of its own, and returns the result once that is committed.
func (d indexedDB) request(ctx context.Context, mode, method string, args ...any) (result js.Value, err error) {
	defer func() { err = explain(err) }()
	defer browser.Catch(&err)
	factory := js.Global().Get("Reflect").Call("get", js.Global(), "indexedDB") // Go can catch only what a call throws
	if !factory.Truthy() {
		return result, ErrBlocked
	}
	opening := factory.Call("open", string(d), 1)
	create := js.FuncOf(func(js.Value, []js.Value) any { return opening.Get("result").Call("createObjectStore", objectStore) })
	defer create.Release()
	opening.Set("onupgradeneeded", create)
	// The opening is always seen through, or the database could be left without its store.
	if err := finish(context.WithoutCancel(ctx), opening, "onsuccess", "onerror"); err != nil {
		return result, err
	}
	database := opening.Get("result")
	defer database.Call("close")
	transaction := database.Call("transaction", objectStore, mode)
	request := transaction.Call("objectStore", objectStore).Call(method, args...)
	if err := finish(ctx, transaction, "oncomplete", "onabort"); err != nil {
		return result, err
	}
	return request.Get("result"), nil
}

// finish waits for a request or a transaction to end in one of two events.
func finish(ctx context.Context, target js.Value, success, failure string) error {
	attach := js.FuncOf(func(_ js.Value, settle []js.Value) any {
		target.Set(success, settle[0])
		target.Set(failure, settle[0])
		return nil
	})
	defer attach.Release()
	event, err := browser.Await(ctx, js.Global().Get("Promise").New(attach))
	if err == nil && "on"+event.Get("type").String() == failure {
		return browser.ExceptionOf(target.Get("error"))
	}
	return err
}
