;;; Times a job on every core.

(import (caper parallel) (jobs))

(time-job parallel-map)
