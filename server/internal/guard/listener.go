package guard

import (
	"context"
	"net"
	"sync"
	"sync/atomic"
)

// courtesy is the number of connections past the limit that stay open long enough to be told so.
const courtesy = 128

// Listener counts the open connections, websockets included.
type Listener struct {
	*net.TCPListener
	limit int64
	open  atomic.Int64
}

// Limit returns a listener whose connections past the limit are Surplus, or closed at once.
func Limit(l *net.TCPListener, limit int) *Listener {
	return &Listener{TCPListener: l, limit: int64(limit)}
}

// Accept returns the next connection.
func (l *Listener) Accept() (net.Conn, error) {
	for {
		tcp, err := l.AcceptTCP()
		if err != nil {
			return nil, err
		}
		open := l.open.Add(1)
		c := &conn{TCPConn: tcp, listener: l, surplus: open > l.limit}
		if open <= l.limit+courtesy {
			return c, nil
		}
		c.Close()
	}
}

type surplusKey struct{}

// MarkSurplus is the ConnContext of an http.Server on a Listener.
func MarkSurplus(ctx context.Context, c net.Conn) context.Context {
	if counted, ok := c.(*conn); ok && counted.surplus {
		return context.WithValue(ctx, surplusKey{}, true)
	}
	return ctx
}

// Surplus reports whether a request's connection came when the listener was at its limit.
func Surplus(ctx context.Context) bool { return ctx.Value(surplusKey{}) != nil }

type conn struct {
	*net.TCPConn
	listener *Listener
	surplus  bool
	closed   sync.Once
}

func (c *conn) Close() error {
	c.closed.Do(func() { c.listener.open.Add(-1) })
	return c.TCPConn.Close()
}
