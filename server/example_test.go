package server_test

import (
	"context"
	"fmt"
	"log"
	"net/http"
	"os"

	"lockstep/server"
)

func Example() {
	dir, err := os.MkdirTemp("", "lockstep")
	if err != nil {
		log.Fatal(err)
	}
	defer os.RemoveAll(dir)
	s, err := server.New(server.Config{Addr: "127.0.0.1:0", DataDir: dir})
	if err != nil {
		log.Fatal(err)
	}
	defer s.Close()
	go func() { _ = s.Serve(context.Background()) }()

	response, err := http.Get(s.URL() + "/healthz")
	if err != nil {
		log.Fatal(err)
	}
	defer response.Body.Close()
	fmt.Println(response.Status)
	// Output: 200 OK
}
