package cosim

import (
	"errors"

	"github.com/slipstream-sim/slipstream/internal/record"
)

func (r *run) openLogs() (err error) {
	if r.trace, err = record.CreateTraces(r.Run.Dir, r.Parquet); err != nil {
		return err
	}
	if r.events, err = record.Events.Create(r.Run.Dir); err != nil || !r.RecordTraffic {
		return err
	}
	r.traffic, err = createTrafficLog(r.Run.Dir, r.Network)
	return err
}

func (r *run) closeLogs() error {
	if r.events == nil {
		return nil
	}
	err := errors.Join(r.trace.Close(), r.events.Close())
	if r.traffic != nil {
		err = errors.Join(err, r.traffic.close(), r.writeCorridor())
	}
	return err
}
