package server

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"log/slog"
	"os"
	"path/filepath"
	"runtime"
	"time"

	"lockstep/budget"
	"lockstep/server/internal/pool"
)

// DefaultAddr can be reached from this machine only.
const DefaultAddr = "127.0.0.1:8080"

// Config sets up a server. A zero field takes its default; the defaults fit a
// lecture hall behind one address. Sizes are in bytes.
type Config struct {
	// Addr is the host and port to listen on. Port 0 picks a free one.
	Addr string
	// DataDir holds the store. The default is in the user's data directory.
	DataDir string
	// PublicURLs are where browsers reach the server, if not by an IP address or as localhost.
	PublicURLs []string
	// TrustedProxies are the addresses or networks whose X-Forwarded-For is believed.
	TrustedProxies []string
	// Log gets the log. By default there is none.
	Log *slog.Logger

	// Jobs is the number of jobs that run at once in each of three lanes: for
	// quick, medium and long ones.
	Jobs int
	// Threads, Timeout, MaxStates and MaxMemory bound one job. With no MaxStates,
	// each algorithm applies its own.
	Threads   int
	Timeout   time.Duration
	MaxStates int
	MaxMemory int64
	// Cache bounds the models and solved games that are kept for later, and again those being played.
	Cache int64
	// MaxStore bounds the stored games and links.
	MaxStore int64

	// MaxBody bounds a request, and a file that is imported or exported.
	MaxBody int64
	// MaxConnections bounds all connections, and MaxWatchers the watchers of one game.
	MaxConnections int
	MaxWatchers    int
	// Rate bounds the requests a second from one address, and MessageRate the messages a second on one websocket.
	Rate        int
	MessageRate int
}

func (c Config) withDefaults() Config {
	machine := budget.From(context.Background())
	c.Addr = cmp.Or(c.Addr, DefaultAddr)
	c.DataDir = cmp.Or(c.DataDir, userDataDir())
	c.Log = cmp.Or(c.Log, slog.New(slog.DiscardHandler))
	c.Jobs = cmp.Or(c.Jobs, min(max(machine.Threads/2, 2), 8))
	c.Threads = cmp.Or(c.Threads, max(machine.Threads/2, 1))
	c.Timeout = cmp.Or(c.Timeout, time.Minute)
	// Half of the memory is for jobs, and a quarter for the cache and the games.
	c.MaxMemory = cmp.Or(c.MaxMemory, wholeMegabytes(min(machine.MaxMemory/2/int64(pool.Lanes*max(c.Jobs, 1)), 1<<30)))
	c.Cache = cmp.Or(c.Cache, wholeMegabytes(min(machine.MaxMemory/8, 1<<30)))
	c.MaxStore = cmp.Or(c.MaxStore, 1<<30)
	c.MaxBody = cmp.Or(c.MaxBody, 16<<20)
	c.MaxConnections = cmp.Or(c.MaxConnections, 10_000)
	c.MaxWatchers = cmp.Or(c.MaxWatchers, 1000)
	c.Rate = cmp.Or(c.Rate, 2000)
	c.MessageRate = cmp.Or(c.MessageRate, 50)
	return c
}

func wholeMegabytes(bytes int64) int64 { return max(bytes>>20, 1) << 20 }

func (c Config) validate() error {
	if c.DataDir == "" {
		return errors.New("the user has no data directory: name one with --data")
	}
	for _, limit := range []struct {
		flag  string
		value int64
	}{
		{"--jobs", int64(c.Jobs)}, {"--threads", int64(c.Threads)}, {budget.FlagTimeout, int64(c.Timeout)},
		{budget.FlagMaxStates, int64(c.MaxStates)}, {budget.FlagMaxMemory, c.MaxMemory}, {"--cache", c.Cache},
		{"--max-store", c.MaxStore}, {"--max-body", c.MaxBody}, {"--max-connections", int64(c.MaxConnections)},
		{"--max-watchers", int64(c.MaxWatchers)}, {"--rate", int64(c.Rate)}, {"--message-rate", int64(c.MessageRate)},
	} {
		if limit.value < 0 {
			return fmt.Errorf("%s must not be negative", limit.flag)
		}
	}
	return nil
}

// userDataDir follows each system's custom. It is empty if there is no home.
func userDataDir() string {
	var base string
	switch runtime.GOOS {
	case "windows":
		base = os.Getenv("LocalAppData")
	case "darwin":
		base, _ = os.UserConfigDir()
	default:
		if base = os.Getenv("XDG_DATA_HOME"); !filepath.IsAbs(base) {
			base = filepath.Join(os.Getenv("HOME"), ".local", "share")
		}
	}
	if !filepath.IsAbs(base) {
		return ""
	}
	return filepath.Join(base, "lockstep")
}
