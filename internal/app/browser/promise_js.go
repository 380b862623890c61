package browser

import (
	"context"
	"syscall/js"
)

// An Exception is what JavaScript threw, or rejected a promise with.
type Exception struct{ Name, Message string }

func (e *Exception) Error() string { return e.Message }

// ExceptionOf describes a thrown value.
func ExceptionOf(thrown js.Value) *Exception {
	if thrown.Type() != js.TypeObject || thrown.Get("message").Type() != js.TypeString {
		return &Exception{Message: js.Global().Call("String", thrown).String()}
	}
	return &Exception{Name: thrown.Get("name").String(), Message: thrown.Get("message").String()}
}

// Catch turns a JavaScript exception into an error when it is deferred.
func Catch(err *error) {
	switch cause := recover().(type) {
	case nil:
	case js.Error:
		*err = ExceptionOf(cause.Value)
	default:
		panic(cause)
	}
}

// Await waits for a promise.
func Await(ctx context.Context, promise js.Value) (js.Value, error) {
	settled := make(chan js.Value, 1)
	var settle js.Func
	settle = js.FuncOf(func(_ js.Value, args []js.Value) any {
		settle.Release()
		settled <- args[0].Index(0)
		return nil
	})
	js.Global().Get("Promise").Call("allSettled", []any{promise}).Call("then", settle)
	select {
	case <-ctx.Done():
		return js.Undefined(), ctx.Err()
	case outcome := <-settled:
		if outcome.Get("status").String() == "rejected" {
			return js.Undefined(), ExceptionOf(outcome.Get("reason"))
		}
		return outcome.Get("value"), nil
	}
}

// Object makes a JavaScript object from alternating names and values.
func Object(pairs ...any) js.Value {
	object := js.Global().Get("Object").New()
	for i := 0; i < len(pairs); i += 2 {
		object.Set(pairs[i].(string), pairs[i+1])
	}
	return object
}
