"""An application with a login, an API key, a form and an upload, as FastAPI's tutorial has them."""
import secrets

from fastapi import Depends, FastAPI, Form, HTTPException, UploadFile
from fastapi.security import APIKeyHeader, APIKeyQuery, OAuth2PasswordBearer, OAuth2PasswordRequestForm

app = FastAPI()
tokens: dict[str, str] = {}


@app.post("/token")
def log_in(form: OAuth2PasswordRequestForm = Depends()):
    if form.password != "open sesame":
        raise HTTPException(400, "Incorrect username or password")
    token = secrets.token_hex()
    tokens[token] = form.username
    return {"access_token": token, "token_type": "bearer"}


@app.delete("/tokens")
def expire_tokens():
    count = len(tokens)
    tokens.clear()
    return count


@app.get("/me")
def me(token: str = Depends(OAuth2PasswordBearer(tokenUrl="token"))):
    if token not in tokens:
        raise HTTPException(401, "Expired")
    return tokens[token]


@app.get("/keys/header")
def by_header(key: str = Depends(APIKeyHeader(name="X-Key"))):
    return key


@app.get("/keys/query")
def by_query(key: str = Depends(APIKeyQuery(name="appid"))):
    return key


@app.post("/notes")
def write(text: str = Form(), tags: list[str] = Form([])):
    return [text, tags]


@app.post("/files")
async def upload(file: UploadFile, purpose: str = Form()):
    return [purpose, file.filename, (await file.read()).decode()]
