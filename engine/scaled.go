package engine

// Scaled returns an engine that is factor times as large as e: torques and fuel
// scale, while speeds and efficiency stay. It is [Dynamic] if e is.
// The factor must be positive.
func Scaled(e Engine, factor float64) Engine {
	if factor == 1 {
		return e
	}
	steady := scaled{e, factor}
	if dynamic, ok := e.(Dynamic); ok {
		return &scaledDynamic{steady, dynamic}
	}
	return &steady
}

type scaled struct {
	engine Engine
	factor float64
}

func (s *scaled) Fuel(speed, torque float64) float64 {
	// Dividing may round the drag torque to just above the original's.
	if torque < 0 && torque <= s.Drag(speed) {
		return 0
	}
	return s.factor * s.engine.Fuel(speed, torque/s.factor)
}

func (s *scaled) FullLoad(speed float64) float64 { return s.factor * s.engine.FullLoad(speed) }

func (s *scaled) Drag(speed float64) float64 { return s.factor * s.engine.Drag(speed) }

type scaledDynamic struct {
	scaled
	dynamic Dynamic
}

func (s *scaledDynamic) Start(speed, torque float64) Running {
	return scaledRunning{s.dynamic.Start(speed, torque/s.factor), s.factor}
}

type scaledRunning struct {
	running Running
	factor  float64
}

func (s scaledRunning) Burn(speed, torque, seconds float64) float64 {
	return s.factor * s.running.Burn(speed, torque/s.factor, seconds)
}
