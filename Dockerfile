FROM python:3.11-slim

COPY requirements.txt /src/
RUN pip install --no-cache-dir -r /src/requirements.txt
COPY . /src
RUN pip install --no-cache-dir --no-deps /src && useradd --create-home takuso

USER takuso
WORKDIR /home/takuso
ENV PYTHONUNBUFFERED=1
EXPOSE 8000
CMD ["takuso", "serve", "--host", "0.0.0.0", "--port", "8000"]
