package main

import (
	"net/http"
	"slices"
	"sync"
	"time"
)

const (
	packetBytes = 16 << 10
	// slack is how far a sender may fall behind and still catch up, since every sleep ends a little late.
	slack = 10 * time.Millisecond
)

// A line is a slow connection that all responses share. It is in the server, because Chromium's own throttling
// applies to one tab and misses its workers.
type line struct {
	bytesPerSecond float64
	latency        time.Duration

	mutex   sync.Mutex
	free    time.Time
	packets []packet
}

type packet struct {
	arrival time.Time
	bytes   int
}

func (l *line) carry(w http.ResponseWriter, r *http.Request, files http.Handler) {
	time.Sleep(l.latency)
	files.ServeHTTP(slowWriter{w, l}, r)
}

// book returns when a packet arrives, behind all that are on the line already.
func (l *line) book(bytes int) time.Time {
	l.mutex.Lock()
	defer l.mutex.Unlock()
	if time.Since(l.free) > slack {
		l.free = time.Now()
	}
	l.free = l.free.Add(time.Duration(float64(bytes) / l.bytesPerSecond * float64(time.Second)))
	l.packets = append(l.packets, packet{l.free, bytes})
	return l.free
}

func (l *line) sentBy(moment time.Time) (bytes int) {
	l.mutex.Lock()
	defer l.mutex.Unlock()
	for _, p := range l.packets {
		if !p.arrival.After(moment) {
			bytes += p.bytes
		}
	}
	return bytes
}

type slowWriter struct {
	http.ResponseWriter
	line *line
}

func (w slowWriter) Write(bytes []byte) (written int, err error) {
	for piece := range slices.Chunk(bytes, packetBytes) {
		time.Sleep(time.Until(w.line.book(len(piece))))
		n, err := w.ResponseWriter.Write(piece)
		if written += n; err != nil {
			return written, err
		}
	}
	return written, nil
}
