package worker

import (
	"context"
	"runtime"
	"runtime/debug"

	"tauscope/core/table"
	"tauscope/internal/app/dataset/computed"
	"tauscope/internal/app/preview"
	"tauscope/internal/app/wire"
	"tauscope/internal/words"
)

// readingGCPercent keeps the heap close to the file and the table. Both are free of pointers, so collections are cheap.
const readingGCPercent = 15

// largeFileBytes is the size from which memory matters more than a few collections.
const largeFileBytes = 16 << 20

// open reads the file of an Open request.
func open(request wire.Message) (*table.Table, *preview.Table, error) {
	if request.File.Size > largeFileBytes {
		defer debug.SetGCPercent(debug.SetGCPercent(readingGCPercent))
		defer runtime.GC() // the first analysis takes the file's place
	}
	data, origin, err := read(context.Background(), request)
	if err != nil {
		return nil, nil, err
	}
	dropFlags(data.Warnings)
	for _, column := range data.Columns {
		dropFlags(column.Warnings)
	}
	if data, err = computed.Add(data, request.Data.Computed); err != nil {
		return nil, nil, err
	}
	return data, preview.Of(data, origin), nil
}

func dropFlags(warnings []string) {
	for i, warning := range warnings {
		warnings[i] = words.WithoutFlags(warning)
	}
}

func read(ctx context.Context, request wire.Message) (data *table.Table, origin preview.Origin, err error) {
	if request.Converted != nil {
		origin = request.Converted.Origin
	} else if origin.SHA256, err = request.File.SHA256(ctx); err != nil {
		return nil, origin, err
	}
	bytes, err := request.File.Bytes(ctx)
	if err != nil {
		return nil, origin, err
	}
	if request.Converted == nil {
		data, err = table.Read(bytes, request.Data.Read)
		return data, origin, err
	}
	text := request.Converted.CSV
	text.Bytes = bytes
	data, err = text.Table()
	return data, origin, err
}
