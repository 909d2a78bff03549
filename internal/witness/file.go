// Package witness stores and checks the relations that prove two systems alike.
package witness

// File is a witness.
type File struct{}
