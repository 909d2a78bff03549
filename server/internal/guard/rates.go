package guard

import (
	"net/netip"
	"sync"
	"time"

	"golang.org/x/time/rate"
)

// burstSeconds is how many seconds' worth of requests may come at once, as when
// a whole class opens the page.
const burstSeconds = 10

// Rates counts requests for each client. It is safe for concurrent use.
type Rates struct {
	perSecond int

	mu sync.Mutex
	// A client that is silent for a generation has its whole burst again, and is forgotten.
	current, previous map[netip.Addr]*rate.Limiter
	generation        time.Time
}

// NewRates allows each client that many requests a second.
func NewRates(perSecond int) *Rates { return &Rates{perSecond: perSecond} }

// Allow counts a request, and reports whether it is within the rate.
func (r *Rates) Allow(client netip.Addr, now time.Time) bool {
	if client.Is6() { // one machine commonly has a whole /64
		network, _ := client.Prefix(64)
		client = network.Addr()
	}
	r.mu.Lock()
	defer r.mu.Unlock()
	if now.Sub(r.generation) > burstSeconds*time.Second {
		r.previous, r.current, r.generation = r.current, map[netip.Addr]*rate.Limiter{}, now
	}
	limiter := r.current[client]
	if limiter == nil {
		if limiter = r.previous[client]; limiter == nil {
			limiter = rate.NewLimiter(rate.Limit(r.perSecond), r.perSecond*burstSeconds)
		}
		r.current[client] = limiter
	}
	return limiter.AllowN(now, 1)
}
