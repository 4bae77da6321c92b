package differential

import (
	"fmt"
	"strings"
)

// features lists what a scenario may have. Each returns false if it does not go with those before it.
var features = []struct {
	name string
	add  func(*scenario) bool
}{
	// These come first, as they decide the number of lanes.
	{"two-way", twoWay},
	{"lane-drop", laneDrop},
	{"lane-ban", laneBan},
	{"closed-lane", closedLane},
	{"stopped-car", stoppedCar},
	{"slow-van", slowVan},
	{"car-in-passing-lane", carInPassingLane},
	{"start-in-passing-lane", startInPassingLane},
	{"cars", cars},

	{"lower-limit", lowerLimit},
	{"class-limit", classLimit},
	{"sign", sign},
	{"speed-calibrator", speedCalibrator},
	{"friction", friction},
	{"signal", signal},
	{"exit", exit},
	{"rerouter", rerouter},
	{"stop", stop},
	{"waypoint", waypoint},

	{"desired-max-speed", typeAttribute(func(s *scenario) attributes {
		return attributes{"maxSpeed": "36", "desiredMaxSpeed": s.number(19, 24)}
	})},
	{"speed-factor", typeAttribute(func(s *scenario) attributes {
		return attributes{"maxSpeed": "30", "speedFactor": pick(s, "0.7", "0.85", "1.1")}
	})},
	{"model", typeAttribute(func(s *scenario) attributes {
		return attributes{"carFollowModel": pick(s, "IDM", "IDM", "ACC", "KraussOrig1", "KraussPS")}
	})},
	{"driver", typeAttribute(func(s *scenario) attributes {
		return attributes{
			"tau": s.number(1, 2), "minGap": s.number(1, 4), "accel": s.number(0.6, 1.5), "decel": s.number(3, 6),
		}
	})},
	{"no-overtaking", typeAttribute(func(*scenario) attributes { return attributes{"lcSpeedGain": "0"} })},
	{"mixed-fleet", mixedFleet},
	{"type-change", typeChange},
	{"arrival-speed", func(s *scenario) bool {
		s.anyTruck().attributes["arrivalSpeed"] = s.number(0, 15)
		return true
	}},

	{"ballistic", option(`<step-method.ballistic value="true"/>`)},
	{"action-step", func(s *scenario) bool {
		return s.step <= 0.5 && option(fmt.Sprintf(`<default.action-step-length value="%g"/>`, 2*s.step))(s)
	}},
	{"undertaking", option(`<lanechange.overtake-right value="true"/>`)},
	{"sublanes", func(s *scenario) bool { return !s.has("two-way") && option(`<lateral-resolution value="0.8"/>`)(s) }},
	{"slow-changes", func(s *scenario) bool {
		return !s.has("sublanes") && option(`<lanechange.duration value="3"/>`)(s)
	}},
	{"left-hand", func(s *scenario) bool {
		s.netconvert = append(s.netconvert, "--lefthand")
		return true
	}},
}

func typeAttribute(choose func(*scenario) attributes) func(*scenario) bool {
	return func(s *scenario) bool {
		s.truckType = s.truckType.with(choose(s))
		return true
	}
}

func option(element string) func(*scenario) bool {
	return func(s *scenario) bool {
		s.options += element
		return true
	}
}

// widen gives the road a passing lane, unless it is a two-way road.
func (s *scenario) widen() bool {
	if s.has("two-way") {
		return false
	}
	s.lanes = max(s.lanes, 2)
	return true
}

func twoWay(s *scenario) bool {
	s.lanes = 1
	for i := range s.edges {
		s.otherEdges += fmt.Sprintf(`<edge id="w%d" from="n%d" to="n%d" speed="%s"/>`,
			i, i+1, i, s.edges[i].attributes["speed"])
	}
	s.netconvert = append(s.netconvert, "--opposites.guess")
	return slowVan(s)
}

func laneDrop(s *scenario) bool {
	if !s.widen() {
		return false
	}
	s.edges[3].attributes["numLanes"] = fmt.Sprint(s.lanes - 1)
	dropped := s.IntN(2) // With 1, the slow lane ends.
	for lane := range s.lanes - 1 {
		s.connections += fmt.Sprintf(`<connection from="e2" to="e3" fromLane="%d" toLane="%d"/>`, lane+dropped, lane)
	}
	s.needsPassingLane = float64(dropped * 3 * edgeLength)
	return true
}

func laneBan(s *scenario) bool {
	if !s.widen() {
		return false
	}
	s.edges[1].lanes = fmt.Sprintf(`<lane index="%d" disallow="truck trailer"/>`, s.lanes-1)
	return true
}

func closedLane(s *scenario) bool {
	if s.has("lane-ban") || !s.widen() {
		return false
	}
	s.additional += `<rerouter id="works" edges="e0"><interval begin="0" end="9999">
		<closingLaneReroute id="e1_0" disallow="all"/></interval></rerouter>`
	s.needsPassingLane = max(s.needsPassingLane, 2*edgeLength)
	return true
}

func stoppedCar(s *scenario) bool {
	if !s.widen() {
		return false
	}
	s.traffic += fmt.Sprintf(`<route id="broken" edges="e2"/>
		<vehicle id="broken" type="car" route="broken" depart="0" departPos="stop">
		<stop lane="e2_0" endPos="%s" duration="300"/></vehicle>`, s.number(300, 600))
	return true
}

func slowVan(s *scenario) bool {
	if s.has("two-way") {
		return false // It has one already.
	}
	s.traffic += fmt.Sprintf(`<vType id="van" vClass="delivery" maxSpeed="%s" sigma="0" speedDev="0"/>
		<vehicle id="van" type="van" route="through" depart="0" departPos="%s" departSpeed="max"/>`,
		s.number(8, 17), s.number(400, 800))
	return true
}

func carInPassingLane(s *scenario) bool {
	if !s.widen() {
		return false
	}
	s.traffic += fmt.Sprintf(`<vType id="hog" maxSpeed="%s" lcKeepRight="0" sigma="0" speedDev="0"/>
		<vehicle id="hog" type="hog" route="through" depart="0" departLane="1" departPos="%s" departSpeed="max"/>`,
		s.number(18, 20.5), s.number(150, 300))
	return true
}

func startInPassingLane(s *scenario) bool {
	if !s.widen() {
		return false
	}
	for _, t := range s.trucks {
		t.attributes["departLane"] = "1"
	}
	return true
}

// cars adds some that come from behind and pass. They depart after the trucks, so they stand in the additional file.
func cars(s *scenario) bool {
	if !s.widen() {
		return false
	}
	s.additional += fmt.Sprintf(`<flow id="cars" type="car" route="through" begin="14" end="70" period="%d"
		departLane="free" departSpeed="max"/>`, 4+s.IntN(6))
	return true
}

func lowerLimit(s *scenario) bool {
	s.edges[1+s.IntN(3)].attributes["speed"] = pick(s, "13.89", "16.67", "19.44", "22.22")
	return true
}

func classLimit(s *scenario) bool {
	s.edges[1+s.IntN(3)].attributes["type"] = "works"
	s.netconvert = append(s.netconvert, "--ignore-errors.edge-type")
	s.additional += fmt.Sprintf(`<type id="works"><restriction vClass="%s" speed="%s"/></type>`,
		s.truckType["vClass"], s.number(14, 20))
	return true
}

// sign lowers the limit before the trucks come, or while they are in the middle of its edge.
func sign(s *scenario) bool {
	s.additional += fmt.Sprintf(`<variableSpeedSign id="sign" lanes="%s">
		<step time="%d" speed="%s"/><step time="%d" speed="-1"/></variableSpeedSign>`,
		s.laneIDs("e1"), pick(s, 10, 80), s.number(6, 20), pick(s, 110, 999))
	return true
}

func speedCalibrator(s *scenario) bool {
	s.additional += fmt.Sprintf(`<calibrator id="speed" edge="e2" pos="0">
		<flow begin="0" end="9999" speed="%s"/></calibrator>`, s.number(12, 21))
	return true
}

func friction(s *scenario) bool {
	s.edges[2].attributes["friction"] = s.number(0.4, 0.8)
	return option(`<device.friction.probability value="1"/><device.friction.stdDev value="0"/>`)(s)
}

// signal is red until all trucks have come, and then green for good.
func signal(s *scenario) bool {
	if s.has("two-way", "slow-van", "sign") {
		return false // The trucks might come just as it changes, and a second's difference would then count as many.
	}
	s.signal = true
	s.additional += fmt.Sprintf(`<tlLogic id="n2" type="static" programID="once">
		<phase duration="220" state="%s"/><phase duration="9999" state="%s"/></tlLogic>`,
		strings.Repeat("r", s.lanes), strings.Repeat("G", s.lanes))
	return true
}

func exit(s *scenario) bool {
	if s.signal || s.has("lane-drop", "closed-lane") {
		return false
	}
	s.nodes += fmt.Sprintf(`<node id="end" x="%d" y="-60"/>`, 2*edgeLength+600)
	s.otherEdges += `<edge id="off" from="n2" to="end" speed="22.22" priority="1"/>`
	s.additional += `<route id="leaving" edges="e0 e1 off"/>`
	s.anyTruck().attributes["route"] = "leaving"
	return true
}

// rerouter sends the trucks of one type round a bypass.
func rerouter(s *scenario) bool {
	if s.signal || s.has("exit", "two-way", "lane-drop", "closed-lane") {
		return false
	}
	s.otherEdges += fmt.Sprintf(`<edge id="by" from="n2" to="n3" speed="22.22" priority="1" shape="%d,0 %d,-60 %d,0"/>`,
		2*edgeLength, 5*edgeLength/2, 3*edgeLength)
	s.variants["sent"] = attributes{}
	s.anyTruck().attributes["type"] = "sent"
	s.additional += `<route id="round" edges="e1 by e3"/><rerouter id="detour" edges="e1" vTypes="sent">
		<interval begin="0" end="9999"><routeProbReroute id="round"/></interval></rerouter>`
	return true
}

func stop(s *scenario) bool {
	if s.has("closed-lane") {
		return false
	}
	s.anyTruck().stops += fmt.Sprintf(`<stop lane="e1_0" endPos="%s" duration="%d" parking="%t"/>`,
		s.number(200, 900), 10+s.IntN(20), s.IntN(2) == 0)
	return true
}

func waypoint(s *scenario) bool {
	t := s.anyTruck()
	if t.attributes["route"] != "through" {
		return false
	}
	t.stops += fmt.Sprintf(`<stop lane="e3_0" startPos="400" endPos="600" speed="%s"/>`, s.number(8, 16))
	return true
}

// mixedFleet makes one truck too slow to be a partner. Otherwise the others would take its speed, as they should.
func mixedFleet(s *scenario) bool {
	s.variants["slower"] = attributes{"maxSpeed": s.number(13, 14.5)}
	t := s.anyTruck()
	if t.attributes["type"] != "truck" {
		return false
	}
	t.attributes["type"] = "slower"
	return true
}

func typeChange(s *scenario) bool {
	s.variants["changed"] = pick(s,
		attributes{"maxSpeed": s.number(15, 20)},
		attributes{"maxSpeed": "27", "desiredMaxSpeed": "27"},
		attributes{"desiredMaxSpeed": s.number(15, 19), "minGap": "3.5", "mass": "20000"},
		attributes{"vClass": "coach", "maxSpeed": s.number(18, 27)})
	s.additional += fmt.Sprintf(`<calibrator id="type" edge="%s" pos="0" vTypes="truck">
		<flow begin="0" end="9999" type="changed"/></calibrator>`, pick(s, "e1", "e3"))
	return true
}
