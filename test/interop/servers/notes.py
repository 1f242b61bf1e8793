from fastapi import FastAPI, HTTPException, Query
from pydantic import BaseModel

app = FastAPI()
notes: dict[int, dict] = {1: {"id": 1, "text": "First", "tags": ["a"]}}


class Note(BaseModel):
    text: str
    tags: list[str] = []


@app.get("/users/{user}/notes/")
def list_notes(user: str, tag: list[str] = Query([])):
    return [note for note in notes.values() if set(tag) <= set(note["tags"])]


@app.post("/users/{user}/notes/", status_code=201)
def create_note(user: str, note: Note):
    key = max(notes) + 1
    notes[key] = {"id": key, **note.dict()}
    return notes[key]


@app.get("/users/{owner}/notes/{note_id}")
def read_note(owner: str, note_id: int):
    if note_id not in notes:
        raise HTTPException(404, "No such note")
    return notes[note_id]


@app.delete("/users/{owner}/notes/{note_id}", status_code=204)
def delete_note(owner: str, note_id: int):
    del notes[note_id]
