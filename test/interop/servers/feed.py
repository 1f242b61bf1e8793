import asyncio
import json

from fastapi import FastAPI
from fastapi.responses import StreamingResponse
from pydantic import BaseModel

app = FastAPI()
items = [{"id": number} for number in range(1, 61)]


class Prompt(BaseModel):
    text: str


@app.get("/items/")
def list_items(skip: int = 0, limit: int = 25):
    return items[skip : skip + min(limit, 25)]


@app.get("/export")
def export():
    return StreamingResponse((json.dumps(item) + "\n" for item in items), media_type="application/x-ndjson")


@app.post("/chat")
def chat(prompt: Prompt):
    async def events():
        for word in prompt.text.split():
            yield f"data: {word}\n\n"
        # Only a client that reads events as they come gets any in time.
        await asyncio.sleep(60)

    return StreamingResponse(events(), media_type="text/event-stream")
