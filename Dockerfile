FROM python:3.11-slim

COPY requirements/run.txt requirements/server.txt /tmp/
RUN pip install --no-cache-dir --no-deps --requirement /tmp/run.txt --requirement /tmp/server.txt
COPY . /tmp/source
RUN pip install --no-cache-dir --no-deps --no-build-isolation /tmp/source \
    && useradd --system --create-home demoweb \
    && install -d -m 700 -o demoweb /data

USER demoweb
ENV DEMOWEB_HOME=/data
EXPOSE 8000
CMD ["demoweb", "serve", "--host", "0.0.0.0", "--port", "8000", "--no-browser"]
