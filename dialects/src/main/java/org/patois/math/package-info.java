/** Floating-point functions that the dialects share. */
package org.patois.math;
