//go:build !js

package storage

import (
	"context"
	"maps"
	"slices"
	"time"

	"tauscope/internal/app/browser"
)

// Open returns a store in memory, for tests of the code that uses it.
func Open() *Store { return newStore("/", memoryTexts{}, memoryTexts{}, memoryFiles{}, time.Now) }

type memoryTexts map[string]string

func (m memoryTexts) keys() []string        { return slices.Collect(maps.Keys(m)) }
func (m memoryTexts) get(key string) string { return m[key] }
func (m memoryTexts) remove(key string)     { delete(m, key) }

func (m memoryTexts) set(key, value string) error {
	m[key] = value
	return nil
}

type memoryFiles map[string]*browser.File

func (m memoryFiles) get(_ context.Context, key string) (*browser.File, error) { return m[key], nil }

func (m memoryFiles) set(_ context.Context, key string, file *browser.File) error {
	m[key] = file
	return nil
}

func (m memoryFiles) remove(_ context.Context, key string) error {
	delete(m, key)
	return nil
}

func (m memoryFiles) clear(context.Context) error {
	clear(m)
	return nil
}
