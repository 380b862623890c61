//go:build js && wasm

// Command reader is the program of a web worker that turns a workbook or a Stata file into text. It is apart from the
// other workers' so that only those who bring such a file wait for it.
package main

import (
	"context"

	"tauscope/internal/app/browser"
	"tauscope/internal/app/convert"
	"tauscope/internal/app/convert/handover"
	"tauscope/internal/app/preview"
	"tauscope/internal/app/wire"
	"tauscope/internal/job"
)

func main() {
	ports := wire.Connect()
	for {
		for _, request := range ports.Receive(wire.Forever) {
			if request.Kind == wire.Open {
				reply := wire.Message{Kind: wire.Done, Call: request.Call}
				reply.Refusal = wire.Refuse(answer(context.Background(), request, &reply))
				ports.Send(wire.Page, reply)
			}
		}
	}
}

func answer(ctx context.Context, request wire.Message, reply *wire.Message) (err error) {
	defer job.Recover(&err)
	hash, err := request.File.SHA256(ctx)
	if err != nil {
		return err
	}
	file, err := request.File.Bytes(ctx)
	if err != nil {
		return err
	}
	text, err := convert.ToCSV(file, request.Data.Read)
	if err != nil {
		return err
	}
	origin := preview.Origin{SHA256: hash, Format: handover.FormatOf(file[:min(len(file), handover.HeadBytes)]), Sheets: text.Sheets}
	reply.File, reply.Converted = browser.NewFile(request.File.Name, text.Bytes), &wire.Converted{Origin: origin, CSV: *text}
	return nil
}
