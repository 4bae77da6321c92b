// Package examples holds programs that use Slipstream as a library. Its tests
// build each one as a module of its own, outside the repository, as a user would.
package examples
