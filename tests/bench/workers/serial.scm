;;; Times a job on one core.

(import (scheme base) (jobs))

(time-job map)
