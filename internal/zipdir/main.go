// Command zipdir packs the folder DIR as DIR.zip, so that "make dist" needs no zip program.
package main

import (
	"archive/zip"
	"errors"
	"log"
	"os"
)

func main() {
	if len(os.Args) != 2 {
		log.Fatal("usage: zipdir DIR")
	}
	dir := os.Args[1]
	file, err := os.Create(dir + ".zip")
	if err != nil {
		log.Fatal(err)
	}
	archive := zip.NewWriter(file)
	if err := errors.Join(archive.AddFS(os.DirFS(dir)), archive.Close(), file.Close()); err != nil {
		log.Fatal(err)
	}
}
