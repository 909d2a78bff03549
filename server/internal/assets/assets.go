// Package assets serves the workbench's bundle.
package assets

import (
	"bytes"
	"compress/gzip"
	"crypto/sha256"
	"fmt"
	"io/fs"
	"mime"
	"net/http"
	"path"
	"strings"
	"sync"
	"time"

	"lockstep/server/internal/token"
)

const (
	pageName = "index.html"
	// hashedDir holds the files whose names change with their content.
	hashedDir = "assets/"
	// pagePolicy allows nothing from outside, no eval, and no inline script. The editor's styles carry the nonce.
	pagePolicy = "default-src 'none'; script-src 'self'; style-src 'self' 'nonce-%s'; img-src 'self' data: blob:; " +
		"font-src 'self'; connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'"
)

// Site is a bundle that is ready to serve. It is safe for concurrent use.
type Site struct {
	placeholder string
	// files prepares each file when it is first asked for.
	files map[string]func() (*file, error)
}

type file struct {
	plain, zipped []byte
	hash          string
}

// New lists a bundle. The placeholder in its page is replaced by a fresh nonce for each visit.
func New(bundle fs.FS, noncePlaceholder string) (*Site, error) {
	s := &Site{placeholder: noncePlaceholder, files: map[string]func() (*file, error){}}
	return s, fs.WalkDir(bundle, ".", func(name string, entry fs.DirEntry, err error) error {
		if err == nil && !entry.IsDir() {
			s.files[name] = sync.OnceValues(func() (*file, error) { return prepare(bundle, name) })
		}
		return err
	})
}

func prepare(bundle fs.FS, name string) (*file, error) {
	plain, err := fs.ReadFile(bundle, name)
	if err != nil {
		return nil, err
	}
	var zipped bytes.Buffer
	w := gzip.NewWriter(&zipped)
	if _, err := w.Write(plain); err != nil {
		return nil, err
	}
	err = w.Close()
	sum := sha256.Sum256(plain)
	return &file{plain: plain, zipped: zipped.Bytes(), hash: fmt.Sprintf("%x", sum[:12])}, err
}

// Serve answers with the named file, or with the page if the name is empty.
// For a name that is not in the bundle it returns fs.ErrNotExist.
func (s *Site) Serve(w http.ResponseWriter, r *http.Request, name string) error {
	if name == "" {
		name = pageName
	}
	load := s.files[name]
	if load == nil {
		return fs.ErrNotExist
	}
	f, err := load()
	if err != nil {
		return err
	}
	w.Header().Set("Content-Type", contentType(name))
	var content []byte
	if name == pageName {
		content = s.page(w.Header(), f)
	} else {
		content = f.variant(w.Header(), r, name)
	}
	http.ServeContent(w, r, name, time.Time{}, bytes.NewReader(content))
	return nil
}

func (s *Site) page(header http.Header, f *file) []byte {
	nonce := token.New()
	header.Set("Content-Security-Policy", fmt.Sprintf(pagePolicy, nonce))
	header.Set("Cache-Control", "no-store")
	return bytes.ReplaceAll(f.plain, []byte(s.placeholder), []byte(nonce))
}

func (f *file) variant(header http.Header, r *http.Request, name string) []byte {
	header.Set("Cache-Control", "no-cache")
	if strings.HasPrefix(name, hashedDir) {
		header.Set("Cache-Control", "public, max-age=31536000, immutable")
	}
	header.Set("Vary", "Accept-Encoding")
	if !acceptsGzip(r) || len(f.zipped) >= len(f.plain) {
		header.Set("ETag", `"`+f.hash+`"`)
		return f.plain
	}
	header.Set("ETag", `"`+f.hash+`-gzip"`)
	header.Set("Content-Encoding", "gzip")
	return f.zipped
}

func acceptsGzip(r *http.Request) bool {
	for coding := range strings.SplitSeq(r.Header.Get("Accept-Encoding"), ",") {
		if name, params, _ := mime.ParseMediaType(coding); name == "gzip" {
			return params["q"] == "" || strings.Trim(params["q"], "0.") != ""
		}
	}
	return false
}

// contentType does not ask the system about the types that matter: Windows may call scripts plain text.
func contentType(name string) string {
	switch path.Ext(name) {
	case ".html":
		return "text/html; charset=utf-8"
	case ".js":
		return "text/javascript; charset=utf-8"
	case ".css":
		return "text/css; charset=utf-8"
	case ".txt":
		return "text/plain; charset=utf-8"
	case ".svg":
		return "image/svg+xml"
	}
	if known := mime.TypeByExtension(path.Ext(name)); known != "" {
		return known
	}
	return "application/octet-stream"
}
