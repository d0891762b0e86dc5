/** The pipeline for one connection: parse, validate, optimize, compile and run, in transactions. */
package org.patois.engine;
