// Package millis gives times in the unit of a result's stats.
package millis

import "time"

// Of converts a duration, to the microsecond.
func Of(d time.Duration) float64 { return float64(d.Microseconds()) / 1000 }
