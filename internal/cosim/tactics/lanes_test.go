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
			s.Neighbors[follower+nearestAhead].Found = []world.Neighbor{{Gap: 100, Speed: 25}}
		}, true},
		"a car between the two": {func(s *world.Survey) {
			s.Neighbors[follower+nearestAhead].Found = []world.Neighbor{{Gap: 30, Speed: 25}}
		}, false},
		"a car behind": {func(s *world.Survey) {
			s.Neighbors[follower+nearestBehind].Found = []world.Neighbor{{Gap: 30, Speed: 25}}
		}, true},
		"one whose driver wants a longer gap": {func(s *world.Survey) {
			s.Neighbors[follower+nearestBehind].Found = []world.Neighbor{{Gap: 30, Speed: 25}}
			s.Neighbors[follower+blockingBehind].Found = []world.Neighbor{{Gap: 30}}
		}, false},
		"one that is content, but closes fast": {func(s *world.Survey) {
			s.Neighbors[follower+nearestBehind].Found = []world.Neighbor{{Gap: 30, Speed: 35}}
		}, false},
		"a standing car ahead": {func(s *world.Survey) {
			s.Neighbors[nearestAhead].Found = []world.Neighbor{{Gap: 120}}
		}, false},
		"between lanes": {func(s *world.Survey) { s.Offsets[1].Offset = 1 }, false},
	} {
		scene := newScene(t, platooning())
		leader, _ := scene.pair("a_0", 3900)
		proposals := &Proposals{}
		scene.Lanes.Propose(scene.s, leader, proposals)
		c.answer(&proposals.Survey)
		scene.Lanes.Start(scene.s, proposals)
		for id, command := range scene.hold(1) {
			expect.Equal(t, name+": "+id+" moves", command.ChangeTo == scene.network.Lanes["a_1"], c.moves)
		}
	}
}

func TestAPlatoonKeepsALaneThatEndsFarAhead(t *testing.T) {
	c := newScene(t, platooning())
	leader, _ := c.pair("a_0", 3700)
	var proposals Proposals
	c.Lanes.Propose(c.s, leader, &proposals)
	expect.Equal(t, "changes proposed", len(proposals.changes), 0)
}

func TestALeaderThatCrawlsBesideTheLaneItWantsIsBlockedAfterTwentySeconds(t *testing.T) {
	c := newScene(t, platooning())
	leader, _ := c.pair("a_1", 1000)
	leader.Speed = 3
	survey := c.Lanes.Survey(c.s)
	survey.Desires[0].Desire = world.WantsLane
	c.Lanes.Learn(c.s, survey)
	for second := 1; second <= 21; second++ {
		c.Lanes.CountHold(leader)
		expect.Equal(t, "blocked", c.Lanes.IsBlocked(c.s, leader), second > 20)
	}
}
