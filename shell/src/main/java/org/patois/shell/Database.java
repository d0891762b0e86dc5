package org.patois.shell;

import java.sql.Connection;
import org.patois.profile.Profile;

/** A connection, with the profile that says where its statements end. */
record Database(Profile profile, Connection connection) {}
