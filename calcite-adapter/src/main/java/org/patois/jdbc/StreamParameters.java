package org.patois.jdbc;

import java.io.InputStream;
import java.io.Reader;
import java.net.URL;
import java.sql.Blob;
import java.sql.Clob;
import java.sql.NClob;
import java.sql.PreparedStatement;
import java.sql.Ref;
import java.sql.RowId;
import java.sql.SQLException;
import java.sql.SQLXML;

/** The setters for streams and locators, which an in-memory table has no use for. */
abstract class StreamParameters extends PatoisStatement implements PreparedStatement {
  StreamParameters(PatoisConnection connection) {
    super(connection);
  }

  @Override
  public void setAsciiStream(int index, InputStream value) throws SQLException {
    throw Errors.unsupported("this kind of parameter");
  }

  @Override
  public void setAsciiStream(int index, InputStream value, int length) throws SQLException {
    throw Errors.unsupported("this kind of parameter");
  }

  @Override
  public void setAsciiStream(int index, InputStream value, long length) throws SQLException {
    throw Errors.unsupported("this kind of parameter");
  }

  @Override
  public void setBinaryStream(int index, InputStream value) throws SQLException {
    throw Errors.unsupported("this kind of parameter");
  }

  @Override
  public void setBinaryStream(int index, InputStream value, int length) throws SQLException {
    throw Errors.unsupported("this kind of parameter");
  }

  @Override
  public void setBinaryStream(int index, InputStream value, long length) throws SQLException {
    throw Errors.unsupported("this kind of parameter");
  }

  @Override
  public void setBlob(int index, InputStream value) throws SQLException {
    throw Errors.unsupported("this kind of parameter");
  }

  @Override
  public void setBlob(int index, InputStream value, long length) throws SQLException {
    throw Errors.unsupported("this kind of parameter");
  }

  @Override
  public void setBlob(int index, Blob value) throws SQLException {
    throw Errors.unsupported("this kind of parameter");
  }

  @Override
  public void setCharacterStream(int index, Reader value) throws SQLException {
    throw Errors.unsupported("this kind of parameter");
  }

  @Override
  public void setCharacterStream(int index, Reader value, int length) throws SQLException {
    throw Errors.unsupported("this kind of parameter");
  }

  @Override
  public void setCharacterStream(int index, Reader value, long length) throws SQLException {
    throw Errors.unsupported("this kind of parameter");
  }

  @Override
  public void setClob(int index, Reader value) throws SQLException {
    throw Errors.unsupported("this kind of parameter");
  }

  @Override
  public void setClob(int index, Reader value, long length) throws SQLException {
    throw Errors.unsupported("this kind of parameter");
  }

  @Override
  public void setClob(int index, Clob value) throws SQLException {
    throw Errors.unsupported("this kind of parameter");
  }

  @Override
  public void setNCharacterStream(int index, Reader value) throws SQLException {
    throw Errors.unsupported("this kind of parameter");
  }

  @Override
  public void setNCharacterStream(int index, Reader value, long length) throws SQLException {
    throw Errors.unsupported("this kind of parameter");
  }

  @Override
  public void setNClob(int index, Reader value) throws SQLException {
    throw Errors.unsupported("this kind of parameter");
  }

  @Override
  public void setNClob(int index, Reader value, long length) throws SQLException {
    throw Errors.unsupported("this kind of parameter");
  }

  @Override
  public void setNClob(int index, NClob value) throws SQLException {
    throw Errors.unsupported("this kind of parameter");
  }

  @Override
  public void setRef(int index, Ref value) throws SQLException {
    throw Errors.unsupported("this kind of parameter");
  }

  @Override
  public void setRowId(int index, RowId value) throws SQLException {
    throw Errors.unsupported("this kind of parameter");
  }

  @Override
  public void setSQLXML(int index, SQLXML value) throws SQLException {
    throw Errors.unsupported("this kind of parameter");
  }

  @Override
  public void setURL(int index, URL value) throws SQLException {
    throw Errors.unsupported("this kind of parameter");
  }

  @Override
  @Deprecated
  public void setUnicodeStream(int index, InputStream value, int length) throws SQLException {
    throw Errors.unsupported("this kind of parameter");
  }
}
