package study

import "github.com/slipstream-sim/slipstream/internal/record"

// Total returns the facts of a strategy's runs taken together.
func (r *Results) Total(strategy string) record.Facts { return record.Total(r.Facts[strategy]) }
