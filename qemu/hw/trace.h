#include "trace/trace-hw_tcon.h"
