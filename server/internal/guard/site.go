// Package guard decides whom the server answers, and how often.
package guard

import (
	"fmt"
	"net"
	"net/http"
	"net/netip"
	"net/url"
	"slices"
	"strings"
)

// Site knows the names under which the server is meant to be reached.
type Site struct {
	hosts   []string
	origins []string
	proxies []netip.Prefix
}

// NewSite takes the address that the server listens on, its public URLs, and
// the addresses or networks of the proxies in front of it.
func NewSite(addr string, publicURLs, proxies []string) (*Site, error) {
	s := &Site{hosts: []string{"localhost", hostName(addr)}}
	for _, text := range publicURLs {
		u, err := url.Parse(text)
		if err != nil || (u.Scheme != "http" && u.Scheme != "https") || u.Hostname() == "" {
			return nil, fmt.Errorf("--public-url %q is not a URL such as https://lockstep.example.org", text)
		}
		s.hosts = append(s.hosts, hostName(u.Host))
		s.origins = append(s.origins, originOf(u.Scheme, u.Host))
	}
	for _, text := range proxies {
		network, err := netip.ParsePrefix(text)
		if ip, ipErr := netip.ParseAddr(text); ipErr == nil {
			network, err = ip.Unmap().Prefix(ip.Unmap().BitLen())
		}
		if err != nil {
			return nil, fmt.Errorf("--trust-proxy %q is not an address or a network such as 10.0.0.0/8", text)
		}
		s.proxies = append(s.proxies, network)
	}
	return s, nil
}

// Check refuses a request that another site's page may have caused.
func (s *Site) Check(r *http.Request) error {
	// A page can point its own name at this server (DNS rebinding), but never an address.
	host := hostName(r.Host)
	if _, err := netip.ParseAddr(host); err != nil && (host == "" || !slices.Contains(s.hosts, host)) {
		return fmt.Errorf("this server does not answer to the name %q (--public-url adds a name)", host)
	}
	if origin := r.Header.Get("Origin"); origin != "" && !s.allowsOrigin(origin, r.Host) {
		return fmt.Errorf("this server does not answer pages from %q (--public-url adds an origin)", origin)
	}
	return nil
}

func (s *Site) allowsOrigin(origin, host string) bool {
	u, err := url.Parse(origin)
	if err != nil || (u.Scheme != "http" && u.Scheme != "https") {
		return false
	}
	origin = originOf(u.Scheme, u.Host)
	return origin == originOf("http", host) || slices.Contains(s.origins, origin)
}

// Client returns the address that rates are counted for. Only trusted proxies
// can name another address than their own.
func (s *Site) Client(r *http.Request) netip.Addr {
	peer, _ := netip.ParseAddrPort(r.RemoteAddr)
	client := peer.Addr().Unmap()
	for _, hop := range slices.Backward(strings.Split(strings.Join(r.Header.Values("X-Forwarded-For"), ","), ",")) {
		ip, err := netip.ParseAddr(strings.TrimSpace(hop))
		if err != nil || !s.trusts(client) {
			break
		}
		client = ip.Unmap()
	}
	return client
}

func (s *Site) trusts(ip netip.Addr) bool {
	return slices.ContainsFunc(s.proxies, func(network netip.Prefix) bool { return network.Contains(ip) })
}

func hostName(hostPort string) string {
	if host, _, err := net.SplitHostPort(hostPort); err == nil {
		hostPort = host
	}
	return strings.ToLower(strings.TrimSuffix(strings.Trim(hostPort, "[]"), "."))
}

func originOf(scheme, hostPort string) string {
	defaultPort := ":80"
	if scheme == "https" {
		defaultPort = ":443"
	}
	return scheme + "://" + strings.TrimSuffix(strings.ToLower(hostPort), defaultPort)
}
