package tactics

import (
	"testing"

	"github.com/slipstream-sim/slipstream/internal/cosim/world"
	"github.com/slipstream-sim/slipstream/internal/expect"
)

func TestAPlatoonLeavesALaneThatEndsOnlyIfAllHaveRoom(t *testing.T) {
	const follower = neighborQuestions // where its questions begin
	for name, c := range map[string]struct {
		answer func(*world.Survey)
		moves  bool
	}{
		"free": {func(*world.Survey) {}, true},
		"a car far ahead": {func(s *world.Survey) {
			s.Neighbors[follower+nearestAhead].Found = []world.Neighbor{{Gap: 100}}
		}, true},
		"a car between the two": {func(s *world.Survey) {
			s.Neighbors[follower+nearestAhead].Found = []world.Neighbor{{Gap: 15}}
		}, false},
		"a car close behind": {func(s *world.Survey) {
			s.Neighbors[follower+blockingBehind].Found = []world.Neighbor{{Gap: 5}}
		}, false},
		"between lanes": {func(s *world.Survey) { s.Offsets[1].Offset = 1 }, false},
	} {
		scene := newScene(t, platooning())
		scene.pair("a_0", 3900)
		proposals := scene.Lanes.Propose(scene.s)
		c.answer(&proposals.Survey)
		scene.Lanes.Start(scene.s, proposals)
		for id, command := range scene.hold(1) {
			expect.Equal(t, name+": "+id+" moves", command.ChangeTo == scene.network.Lanes["a_1"], c.moves)
		}
	}
}

func TestAPlatoonKeepsALaneThatEndsFarAhead(t *testing.T) {
	c := newScene(t, platooning())
	c.pair("a_0", 3700)
	expect.Equal(t, "changes proposed", len(c.Lanes.Propose(c.s).changes), 0)
}
