// Package acceptance holds tests only. They run the program as a user does, and check what the project has promised:
// that the files and commands of the first release keep working, and that the README's figures are true.
package acceptance
