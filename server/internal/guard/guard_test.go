package guard

import (
	"net/http"
	"net/netip"
	"testing"
	"time"
)

func TestHostsAndOrigins(t *testing.T) {
	site, err := NewSite(":8080", []string{"https://Class.example:443/lockstep/"}, nil)
	if err != nil {
		t.Fatal(err)
	}
	for _, c := range []struct {
		host, origin string
		allowed      bool
	}{
		{"localhost:8080", "", true},
		{"localhost:8080", "http://localhost:8080", true},
		{"[::1]:8080", "http://[::1]:8080", true},
		{"192.0.2.7", "http://192.0.2.7", true},
		{"class.example", "https://class.example", true},
		{"127.0.0.1:8080", "https://class.example", true}, // a proxy that rewrites Host
		{"", "", false},
		{"other.example:8080", "", false},
		{"other.example:8080", "http://other.example:8080", false},
		{"localhost.other.example", "", false},
		{"localhost:8080", "http://localhost:3000", false},
		{"localhost:8080", "https://other.example", false},
		{"localhost:8080", "https://class.example.other.example", false},
		{"localhost:8080", "null", false},
	} {
		r := &http.Request{Host: c.host, Header: http.Header{"Origin": {c.origin}}}
		if err := site.Check(r); (err == nil) != c.allowed {
			t.Errorf("Host %q, Origin %q: got %v", c.host, c.origin, err)
		}
	}
}

func TestMalformedSettingsAreRefused(t *testing.T) {
	if _, err := NewSite("", []string{"class.example"}, nil); err == nil {
		t.Error("a public URL without a scheme was taken")
	}
	if _, err := NewSite("", nil, []string{"proxy"}); err == nil {
		t.Error("a proxy that is no address was taken")
	}
}

func TestOnlyTrustedProxiesNameTheClient(t *testing.T) {
	site, err := NewSite("", nil, []string{"127.0.0.1", "198.51.100.0/24"})
	if err != nil {
		t.Fatal(err)
	}
	for _, c := range []struct{ peer, forwarded, want string }{
		{"192.0.2.1:5", "203.0.113.9", "192.0.2.1"},
		{"127.0.0.1:5", "", "127.0.0.1"},
		{"127.0.0.1:5", "nonsense", "127.0.0.1"},
		{"127.0.0.1:5", "203.0.113.9", "203.0.113.9"},
		{"127.0.0.1:5", "192.0.2.66, 203.0.113.9, 198.51.100.4", "203.0.113.9"},
	} {
		r := &http.Request{RemoteAddr: c.peer, Header: http.Header{"X-Forwarded-For": {c.forwarded}}}
		if got := site.Client(r).String(); got != c.want {
			t.Errorf("%v: got %s", c, got)
		}
	}
}

func TestRatesAreCountedForEachClient(t *testing.T) {
	rates, now := NewRates(3), time.Now()
	allowed := func(client string) (n int) {
		for rates.Allow(netip.MustParseAddr(client), now) {
			n++
		}
		return n
	}
	for _, c := range []struct {
		wait   time.Duration
		client string
		want   int
	}{
		{0, "192.0.2.1", 30}, {0, "2001:db8::1", 30}, {0, "2001:db8::2", 0},
		{9 * time.Second, "192.0.2.1", 27}, {2 * time.Second, "192.0.2.1", 6}, {time.Hour, "192.0.2.1", 30},
	} {
		now = now.Add(c.wait)
		if got := allowed(c.client); got != c.want {
			t.Errorf("%v: %d requests were allowed", c, got)
		}
	}
	if n := len(rates.current) + len(rates.previous); n > 2 {
		t.Errorf("%d counters are kept for one live client", n)
	}
}
