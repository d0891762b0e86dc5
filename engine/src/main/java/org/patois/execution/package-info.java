/** The enumerable backend: operators that pull rows from each other, compiled from a plan. */
package org.patois.execution;
