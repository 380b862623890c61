package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"net"
	"net/http"
	"os"
	"path/filepath"
	"strings"
	"time"
)

const defaultAddress = "127.0.0.1:8080"

func (c console) serve(ctx context.Context, args []string) error {
	flags := flag.NewFlagSet("serve", flag.ContinueOnError)
	address := flags.String("addr", defaultAddress, "the `address` to listen on; :8080 serves the whole network")
	site := flags.String("site", "", "the site's `folder` (default dist, beside the program or in the working directory)")
	operands, err := c.parse(flags, args)
	if err != nil {
		return err
	}
	if len(operands) > 0 {
		return usagef("serve takes only flags; to serve a folder, write --site %s", operands[0])
	}
	folder, err := findSite(*site)
	if err != nil {
		return err
	}
	listener, err := new(net.ListenConfig).Listen(ctx, "tcp", *address)
	if err != nil {
		return fmt.Errorf("%w; choose another address with --addr, such as 127.0.0.1:8081", err)
	}
	files := http.FileServer(http.Dir(folder))
	server := &http.Server{ReadHeaderTimeout: 10 * time.Second, Handler: http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		w.Header().Set("Cache-Control", "no-cache") // a rebuilt site shows on the next reload
		files.ServeHTTP(w, r)
	})}
	defer context.AfterFunc(ctx, func() { server.Close() })()
	fmt.Fprintf(c.out, "Tauscope is at http://%s/ (Ctrl-C stops it)\n", listener.Addr())
	if err := server.Serve(listener); !errors.Is(err, http.ErrServerClosed) {
		return err
	}
	return nil
}

func findSite(given string) (string, error) {
	folders := []string{given}
	if given == "" {
		folders = []string{"dist"}
		if program, err := os.Executable(); err == nil {
			folders = []string{filepath.Join(filepath.Dir(program), "dist"), "dist"}
		}
	}
	for _, folder := range folders {
		if _, err := os.Stat(filepath.Join(folder, "index.html")); err == nil {
			return folder, nil
		}
	}
	return "", fmt.Errorf("there is no site in %s; build it with `make dist` in the repository, or name its folder with --site", strings.Join(folders, " or "))
}
