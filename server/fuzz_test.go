package server

import (
	"bytes"
	"maps"
	"net/http/httptest"
	"slices"
	"testing"
	"time"

	"github.com/gorilla/websocket"
)

func fuzzSite(f *testing.F) *site {
	return start(f, Config{MaxStates: 200, MaxMemory: 32 << 20, Timeout: time.Second, Rate: 1e6, MessageRate: 1e6, MaxStore: 8 << 30})
}

// FuzzRequestBodies sends each body to every route that takes one.
func FuzzRequestBodies(f *testing.F) {
	for _, seed := range []string{
		`{"source":"P = a.P + tau.0; assert P |= <a>tt;"}`,
		`{"source":"P = a.P;","left":"P","right":"a.0","relation":"weak-sim","preorder":true,"tau":["a"]}`,
		`{"source":"P = 2.a.P;","process":"P","formula":"<1>tt","attacker":"computer"}`,
		`{"source":"des (0,1,2)\n(0,i,1)","to":"dot","collapse":"weak","internal":["i"]}`,
		`{"source":"P = a.P | b.0;","limit":-1,"weak":true}`,
		`{"source":"P = a.P;","only":[-1,9],"assertions":["deadlock-free P"]}`,
		`{"source":"P = a.P;","line":1,"column":99}`,
		`{"source":"P = 0;","witness":"x"}`,
		`{"source":"P = 0;","title":"t","game":{"left":"P","right":"P"}}`,
		`null`, "\x1f\x8b",
	} {
		f.Add([]byte(seed))
	}
	s := fuzzSite(f)
	paths := slices.Sorted(maps.Keys(spec().Paths.Map()))
	f.Fuzz(func(t *testing.T, body []byte) {
		for _, path := range paths {
			post := spec().Paths.Value(path).Post
			if post == nil || post.RequestBody == nil {
				continue
			}
			w := httptest.NewRecorder()
			s.server.api.ServeHTTP(w, httptest.NewRequest("POST", s.url+path, bytes.NewReader(body)))
			declared := post.Responses.Status(w.Code)
			if w.Code == 400 || w.Code == 413 || w.Code == 422 {
				declared = post.Responses.Default()
			}
			if declared == nil {
				t.Fatalf("%s: %d: %s", path, w.Code, w.Body)
			}
			conform(t, declared.Value.Content.Get("application/json").Schema, w.Body.Bytes())
		}
	})
}

// FuzzSocketMessages sends each line as a message. The socket must outlive them all.
func FuzzSocketMessages(f *testing.F) {
	for _, seed := range []string{
		`{"type":"move","ply":0,"move":1}` + "\n" + `{"type":"undo","ply":2}`,
		`{"type":"hint"}` + "\n" + `{"type":"resign"}` + "\n" + `{"type":"review"}`,
		`{"type":"moves","filter":"a","offset":9223372036854775807}`,
		`{"type":"move","ply":null,"move":1e99}`, `[]`,
	} {
		f.Add([]byte(seed))
	}
	shared := fuzzSite(f)
	f.Fuzz(func(t *testing.T, script []byte) {
		if len(script) > 64<<10 {
			t.Skip()
		}
		s := &site{t: t, url: shared.url, client: shared.client}
		g := s.newGame(choicesGame("human", "computer"))
		c := s.join(g.ID, g.Seats.Attacker)
		for line := range bytes.Lines(script) {
			must(t, c.conn.WriteMessage(websocket.TextMessage, line))
			c.say(`{"type":"end of line"}`)
			for reply := []byte(nil); !bytes.Contains(reply, []byte("end of line")); {
				_, reply = c.read()
				if bytes.Contains(reply, []byte("its log says why")) {
					t.Fatalf("%q is an internal error", line)
				}
			}
		}
		s.join(g.ID, "")
	})
}
