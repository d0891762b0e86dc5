/** Measures Patois beside its peers, through JDBC, one thread each. */
package org.patois.benchmarks;
