from datetime import datetime
from typing import Union

from fastapi import FastAPI
from pydantic import BaseModel, Field

app = FastAPI()


class Event(BaseModel):
    at: datetime
    price: float = Field(multipleOf=0.01)


@app.get("/events", response_model=list[Event])
def list_events(room: Union[int, str] = 1):
    return [Event(at=datetime(2024, 5, 1, 12), price=1234567.89)] * 50
