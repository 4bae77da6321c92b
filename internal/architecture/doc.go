// Package architecture holds tests only. They check the source code against the rules in docs/architecture.md.
package architecture
