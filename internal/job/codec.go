package job

import (
	"bytes"
	"encoding/gob"
	"fmt"
)

// Register announces a type that travels inside an interface: a Task, or a field of one. Call it from init.
func Register[T any](example T) { gob.Register(example) }

// Encode packs a task for another worker.
func Encode(task Task) ([]byte, error) {
	var packed bytes.Buffer
	if err := gob.NewEncoder(&packed).Encode(&task); err != nil {
		return nil, fmt.Errorf("packing a task for a worker: %w", err)
	}
	return packed.Bytes(), nil
}

// Decode unpacks what Encode packed.
func Decode(packed []byte) (Task, error) {
	var task Task
	if err := gob.NewDecoder(bytes.NewReader(packed)).Decode(&task); err != nil {
		return nil, fmt.Errorf("unpacking a worker's task: %w", err)
	}
	return task, nil
}
