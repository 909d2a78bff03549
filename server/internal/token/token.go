// Package token makes the unguessable names of games, links and seats.
package token

import (
	"crypto/rand"
	"crypto/sha256"
	"crypto/subtle"
	"encoding/hex"
	"strings"
)

// New returns 128 random bits as letters and digits.
func New() string { return strings.ToLower(rand.Text()) }

// Hash returns what is stored in a token's place. Tokens are random, so it needs no salt.
func Hash(token string) string {
	sum := sha256.Sum256([]byte(token))
	return hex.EncodeToString(sum[:])
}

// Matches reports whether hash is that of the token.
func Matches(token, hash string) bool {
	return subtle.ConstantTimeCompare([]byte(Hash(token)), []byte(hash)) == 1
}
