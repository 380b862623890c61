package job

import (
	"bytes"
	"encoding/binary"
	"encoding/gob"
	"errors"
	"fmt"
	"math"
	"reflect"
)

// Register announces a type that travels inside an interface: a Task, or a field of one. Call it from init.
func Register[T any](example T) { gob.Register(example) }

// gob allocates eight times the size of a long list of numbers to pack it, and wasm never gives memory back. So long
// lists travel as plain bytes after the gob, which holds in the place of each a stub: stubMark, its start and its end.
const (
	longList = 4096
	stubMark = 0x7ff8_0000_7374_7562 // a NaN that no arithmetic produces
)

// Encode packs a task for another worker.
func Encode(task Task) ([]byte, error) {
	var lists [][]float64
	total := 0
	task = withLists(task, func(list []float64) []float64 {
		if len(list) < longList {
			return list
		}
		lists, total = append(lists, list), total+len(list)
		return []float64{math.Float64frombits(stubMark), float64(total - len(list)), float64(total)}
	})
	var head bytes.Buffer
	if err := gob.NewEncoder(&head).Encode(&task); err != nil {
		return nil, fmt.Errorf("packing a task for a worker: %w", err)
	}
	packed := append(make([]byte, 0, head.Len()+8*total), head.Bytes()...)
	for _, list := range lists {
		for _, x := range list {
			packed = binary.LittleEndian.AppendUint64(packed, math.Float64bits(x))
		}
	}
	return packed, nil
}

// Decode unpacks what Encode packed.
func Decode(packed []byte) (Task, error) {
	var task Task
	reader := bytes.NewBuffer(packed)
	err := gob.NewDecoder(reader).Decode(&task)
	if numbers := reader.Bytes(); err == nil {
		task = withLists(task, func(stub []float64) []float64 {
			if len(stub) != 3 || math.Float64bits(stub[0]) != stubMark {
				return stub
			}
			from, to := int(stub[1]), int(stub[2])
			if 8*to > len(numbers) {
				err = errors.New("it is cut short")
				return nil
			}
			list := make([]float64, to-from)
			for i := range list {
				list[i] = math.Float64frombits(binary.LittleEndian.Uint64(numbers[8*(from+i):]))
			}
			return list
		})
	}
	if err != nil {
		return nil, fmt.Errorf("unpacking a worker's task: %w", err)
	}
	return task, nil
}

// withLists returns a copy of a task in which each exported []float64, in it or in a struct that it holds, is replaced.
func withLists(task Task, replace func([]float64) []float64) Task {
	replaceLists(reflect.ValueOf(&task).Elem(), replace)
	return task
}

// replaceLists changes value itself, but copies whatever it points to.
func replaceLists(value reflect.Value, replace func([]float64) []float64) {
	copyOfElement := func() reflect.Value {
		copied := reflect.New(value.Elem().Type())
		copied.Elem().Set(value.Elem())
		replaceLists(copied.Elem(), replace)
		return copied
	}
	switch kind := value.Kind(); {
	case !value.CanSet():
	case value.Type() == reflect.TypeFor[[]float64]():
		value.Set(reflect.ValueOf(replace(value.Interface().([]float64))))
	case kind == reflect.Struct:
		for i := range value.NumField() {
			replaceLists(value.Field(i), replace)
		}
	case kind == reflect.Pointer && !value.IsNil():
		value.Set(copyOfElement())
	case kind == reflect.Interface && !value.IsNil():
		value.Set(copyOfElement().Elem())
	}
}
