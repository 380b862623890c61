package browsertest_test

import (
	"fmt"
	"testing"

	"tauscope/internal/browsertest"
)

// keepFileV1 stores a data file as version 1 does. Users' browsers hold such records, so do not change it.
const keepFileV1 = `new Promise((done) => {
	const opening = indexedDB.open("tauscope " + location.pathname, 1);
	opening.onupgradeneeded = () => opening.result.createObjectStore("files");
	opening.onsuccess = () => {
		const transaction = opening.result.transaction("files", "readwrite");
		transaction.objectStore("files").put({name: "engel.csv", blob: new Blob([%q])}, %q);
		transaction.oncomplete = () => { opening.result.close(); done(true) };
	};
})`

func TestAFileKeptByVersion1IsFound(t *testing.T) {
	t.Parallel()
	page := plainPage(t, browsertest.Serve(t, browsertest.Built(t)))
	document := ownFile(t, "Kept")
	page.Open("")
	page.Wait(fmt.Sprintf(keepFileV1, engelFile(t), document.Data.SHA256))
	page.OpenDocument(document)
	page.WaitDone() // without asking for the file
}
